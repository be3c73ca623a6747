// A square on the screen about each marker. GL_POINTS have a size limit and vanish at the view's edge.
uniform mat4 matrix;
uniform vec2 half_size;  // of the viewport; all lengths are in its pixels
uniform float reach;
uniform float lift;      // towards the eye, in depth

attribute vec3 position;
attribute vec2 corner;
attribute vec4 colour;

varying vec4 paint;
varying vec2 place;

void main() {
    vec4 clip = matrix * vec4(position, 1.0);
    vec3 centre = clip.xyz / max(clip.w, 1e-6);
    paint = colour;
    place = corner * reach;
    gl_Position = vec4(centre.xy + place / half_size, clamp(centre.z - lift, -1.0, 1.0), 1.0);
}
