// Colours and lights each vertex as `Mesh.vertex_colours` and `brightness` do.
uniform mat4 matrix;
uniform vec3 light;   // towards the light, in the figure's coordinates
uniform vec3 facing;  // towards the eye
uniform float shading;
uniform float opacity;
uniform vec4 table[32];
uniform vec3 scale;   // the table's lowest value, its rows for one unit, and its last row (0: no table)

attribute vec3 position;
attribute vec3 normal;
attribute float value;
attribute vec4 colour;

varying vec4 paint;

void main() {
    vec3 tint = colour.rgb;
    if (scale.z > 0.0) {
        float place = clamp((value - scale.x) * scale.y, 0.0, scale.z);
        float below = min(floor(place), scale.z - 1.0);
        tint = mix(table[int(below)].rgb, table[int(below) + 1].rgb, place - below);
    }
    float lit = length(vec2(sqrt(0.8) * dot(normal, light), sqrt(0.2) * dot(normal, facing)));
    paint = vec4(tint * (1.0 - shading * (1.0 - lit)), 1.0) * opacity;
    gl_Position = matrix * vec4(position, 1.0);
}
