"""A pair of shaders from the resources, compiled for whichever dialect the context speaks."""

from importlib.resources import files

from PySide6.QtGui import QOpenGLContext, QSurfaceFormat
from PySide6.QtOpenGL import QOpenGLBuffer, QOpenGLShader, QOpenGLShaderProgram

from wassvar_gui.render.opengl import constants as gl
from wassvar_gui.render.opengl.support import OpenGLError, current_functions

# What precedes the vertex shader and the fragment shader.
_LEGACY = ("#version 120\n", "#version 120\n#define FRAGMENT gl_FragColor\n")
_EMBEDDED = ("#version 100\n", "#version 100\nprecision highp float;\n#define FRAGMENT gl_FragColor\n")
_CORE = (
    "#version 150\n#define attribute in\n#define varying out\n",
    "#version 150\n#define varying in\nout vec4 FRAGMENT;\n",
)


class Program:
    """A linked program, whose uniforms and attributes are set by name while it is bound."""

    def __init__(self, name: str, attributes: tuple[str, ...]) -> None:
        context = QOpenGLContext.currentContext()
        core = context.format().profile() == QSurfaceFormat.OpenGLContextProfile.CoreProfile
        preambles = _EMBEDDED if context.isOpenGLES() else _CORE if core else _LEGACY
        self._functions = functions = current_functions()
        self._program = program = QOpenGLShaderProgram()
        stages = {"vert": QOpenGLShader.ShaderTypeBit.Vertex, "frag": QOpenGLShader.ShaderTypeBit.Fragment}
        for preamble, (ending, stage) in zip(preambles, stages.items(), strict=True):
            source = (files("wassvar_resources") / "shaders" / f"{name}.{ending}").read_text("utf-8")
            if not program.addShaderFromSourceCode(stage, preamble + source):
                raise OpenGLError(f"the shader {name}.{ending} does not compile: {program.log().strip()}")
        self._attributes = {attribute: place for place, attribute in enumerate(attributes)}
        for attribute, place in self._attributes.items():
            program.bindAttributeLocation(attribute, place)
        if not program.link():
            raise OpenGLError(f"the {name} shaders do not link: {program.log().strip()}")
        self._uniforms: dict[str, int] = {}
        self._values: dict[str, tuple[float, ...]] = {}
        self._setters = (functions.glUniform1f, functions.glUniform2f, functions.glUniform3f)
        self._fillers = (functions.glVertexAttrib1f, functions.glVertexAttrib2f, functions.glVertexAttrib3f)

    def bind(self) -> None:
        self._program.bind()

    def release(self) -> None:
        """Leave no array enabled: the next program may have fewer attributes."""
        for place in self._attributes.values():
            self._functions.glDisableVertexAttribArray(place)

    def set(self, name: str, *values: float) -> None:
        """Set a uniform: a float, a vector, a matrix by columns, or an array of four-vectors."""
        if self._values.get(name) == values:
            return
        self._values[name] = values
        if name not in self._uniforms:
            self._uniforms[name] = self._program.uniformLocation(name)
        place = self._uniforms[name]
        if name == "matrix":
            self._functions.glUniformMatrix4fv(place, 1, False, values)
        elif len(values) < 4:
            self._setters[len(values) - 1](place, *values)
        else:
            self._functions.glUniform4fv(place, len(values) // 4, values)

    def feed(self, buffer: QOpenGLBuffer, **widths: int) -> None:
        """Read attributes from a buffer whose rows hold them in this order, each so many floats wide."""
        buffer.bind()
        stride, offset = 4 * sum(widths.values()), 0
        for name, width in widths.items():
            self._program.setAttributeBuffer(self._attributes[name], gl.FLOAT, offset, width, stride)
            self._functions.glEnableVertexAttribArray(self._attributes[name])
            offset += 4 * width

    def fill(self, name: str, *values: float) -> None:
        """Give an attribute one value for all vertices."""
        place = self._attributes[name]
        self._functions.glDisableVertexAttribArray(place)
        filler = self._functions.glVertexAttrib4f if len(values) == 4 else self._fillers[len(values) - 1]
        filler(place, *values)
