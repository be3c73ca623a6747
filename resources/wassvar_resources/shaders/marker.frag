uniform float shape;  // 0 disc, 1 ring, 2 diamond, 3 square
uniform float radius;
uniform vec2 bands;   // half the width of a ring's line, and the outline's width
uniform vec4 outline;
uniform vec2 fade;    // see `Items._strengthen`

varying vec4 paint;
varying vec2 place;

float outside(vec2 point) {
    if (shape < 0.5) return length(point) - radius;
    if (shape < 1.5) return abs(length(point) - radius) - bands.x;
    if (shape < 2.5) return (point.x + point.y - radius) * sqrt(0.5);
    return max(point.x, point.y) - radius;
}

void main() {
    float gap = outside(abs(place));
    float symbol = paint.a * clamp(0.5 - gap, 0.0, 1.0);
    float band = outline.a * clamp(bands.y + 0.5 - gap, 0.0, 1.0) * (1.0 - symbol);
    vec4 both = vec4(paint.rgb, 1.0) * symbol + vec4(outline.rgb, 1.0) * band;
    FRAGMENT = both * (fade.x / (1.0 - both.a * fade.y));
}
