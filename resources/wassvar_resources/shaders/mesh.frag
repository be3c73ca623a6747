varying vec4 paint;

void main() {
    FRAGMENT = paint;
}
