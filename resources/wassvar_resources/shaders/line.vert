// Widens a segment to a rectangle on the screen, since a core profile draws GL_LINES one pixel wide.
uniform mat4 matrix;
uniform vec2 half_size;  // of the viewport; all lengths are in its pixels
uniform float radius;
uniform float lift;      // towards the eye, in depth

attribute vec3 position;  // the segment's start
attribute vec3 end;
attribute vec3 next;      // the end of the segment that continues this one, or else `end`
attribute vec3 corner;    // 0 at the start or 1 at the end; the side; 1 if this segment continues another
attribute vec4 colour;

varying vec4 paint;
varying vec3 place;   // along the segment, across it, and its length
varying vec3 joints;  // the next segment's direction in those axes, and corner.z

// The point at which the way from `point` to `other` enters the depth range.
vec4 entry(vec4 point, vec4 other) {
    float before = point.z + point.w;
    return before < 0.0 ? mix(point, other, min(before / (before - other.z - other.w), 1.0)) : point;
}

vec3 on_screen(vec4 point) {
    return vec3(point.xy * half_size, point.z) / max(point.w, 1e-6);
}

void main() {
    vec4 first = matrix * vec4(position, 1.0);
    vec4 second = matrix * vec4(end, 1.0);
    vec3 from = on_screen(entry(first, second));
    vec3 to = on_screen(entry(second, first));
    vec2 onward = on_screen(matrix * vec4(next, 1.0)).xy - to.xy;

    float span = distance(from.xy, to.xy);
    vec2 along = span > 1e-4 ? (to.xy - from.xy) / span : vec2(1.0, 0.0);
    vec2 across = vec2(-along.y, along.x);
    vec2 offset = vec2(2.0 * corner.x - 1.0, corner.y) * (radius + 0.5);
    vec3 anchor = mix(from, to, corner.x);

    paint = colour;
    place = vec3(corner.x * span + offset.x, offset.y, span);
    joints = vec3(next == end ? vec2(0.0) : vec2(dot(onward, along), dot(onward, across)), corner.z);
    vec2 pixel = anchor.xy + offset.x * along + offset.y * across;
    gl_Position = vec4(pixel / half_size, clamp(anchor.z - lift, -1.0, 1.0), 1.0);
}
