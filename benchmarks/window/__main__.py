from benchmarks.window import main

main()
