// Covers each pixel by its distance from the segment, which antialiases without multisampling.
uniform float radius;
uniform float dash;  // the pixels in one unit of the dash pattern; 0 for a solid line
uniform vec2 fade;   // see `Items._strengthen`

varying vec4 paint;
varying vec3 place;
varying vec3 joints;

void main() {
    vec2 offset = vec2(place.x - clamp(place.x, 0.0, place.z), place.y);
    float cover = clamp(radius + 0.5 - length(offset), 0.0, min(2.0 * radius, 1.0));

    // Segments of one curve share out their joint, or a translucent curve would be beaded.
    if (offset.x < 0.0 && joints.z > 0.5) cover = 0.0;
    if (offset.x > 0.0 && dot(offset, joints.xy) > 0.0) cover = 0.0;

    if (dash > 0.0) {
        float from_middle = abs(mod(place.x + 2.0 * dash, 9.0 * dash) - 4.5 * dash);
        cover *= clamp(2.5 * dash + 0.5 - from_middle, 0.0, 1.0);
    }
    float alpha = paint.a * cover;
    FRAGMENT = vec4(paint.rgb, 1.0) * (alpha * fade.x / (1.0 - alpha * fade.y));
}
