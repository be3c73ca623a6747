"""Models with three or four parameters on up to four states, reduced to surfaces that the cell solver takes.

Take a part of the domain and a largest nonzero minor of the map's Jacobian on it. A fibre is compact, so it
reaches the part's boundary or the minor's zeros: these have the same image as the part. If instead the fibres
are points and the image is a solid, they still cover the solid's boundary, and since W(μ, ·) is convex, it is
least on that boundary unless the solid holds a point that is best in the whole simplex.

Flat zeros of the minor are further parts. Curved ones are not solved, but proved to hold no minimizer.
"""
