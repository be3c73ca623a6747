"""What the mouse and the keys do in the pictures, for the list in Help."""

GESTURES = (
    ("Drag μ", "Move μ; it snaps to tidy fractions"),
    ("Wheel on μ, or Shift and drag μ", "Move μ in depth"),
    ("Ctrl while dragging μ", "Do not snap"),
    ("Double-click", "Bring μ to the pointer"),
    ("Arrow keys", "Move μ, with Shift in larger steps; in the bars, choose one and change it"),
    ("Page Up, Page Down", "Move μ in depth"),
    ("Drag elsewhere, or Ctrl and arrow keys", "Turn the view"),
    ("Right-drag, or Ctrl, Shift and arrow keys", "Slide the view"),
    ("Wheel, + and −", "Zoom"),
    ("Home", "Reset the view"),
    ("Click", "Select a cell or a minimizer; in the Map look, a point of the model"),
    ("Ctrl and drag elsewhere", "In the Map look, turn the plane; the gestures for depth move it"),
    ("Esc", "Take back the drag under way, or clear the selection"),
)
