"""The themes' colours. Red is kept for trouble, and the rest stay apart for colour-blind eyes."""

from dataclasses import dataclass, fields, replace
from functools import cache
from importlib import resources
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    name: str
    window: str
    surface: str  # behind the diagram, tables and plots
    stripe: str
    border: str
    ink: str
    muted: str
    accent: str
    on_accent: str
    tint: str  # behind what is selected
    danger: str
    danger_tint: str
    notice: str
    notice_tint: str
    guard: str  # tags, and whatever else must not be touched
    dead: str
    island: str
    series: tuple[str, ...]  # feeders and curves, after Okabe and Ito, without their red
    ramp: tuple[str, ...]  # from relaxed to stressed, in order of lightness

    @staticmethod
    def readable_on(fill: QColor) -> str:
        """Return black or white, whichever has the more contrast."""
        red, green, blue = (part**2.2 for part in (fill.redF(), fill.greenF(), fill.blueF()))
        return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 else "#ffffff"


LIGHT = Theme(
    name="light", window="#f3f5f8", surface="#ffffff", stripe="#f8fafc", border="#d8dee6",
    ink="#1c2530", muted="#5c6877", accent="#1463c7", on_accent="#ffffff", tint="#dcebfd",
    danger="#d11a2a", danger_tint="#fde7e8", notice="#8a5a00", notice_tint="#fff3d1",
    guard="#ffd21f", dead="#98a1ac", island="#7a35d6",
    series=("#0072b2", "#e69f00", "#009e73", "#b56aa8", "#45aee6", "#8a6532", "#3b3f9e", "#8fa31e"),
    ramp=("#a5d24a", "#45b97c", "#1f968b", "#2f6c8e", "#433e85", "#33043f"),
)  # fmt: skip
DARK = Theme(
    name="dark", window="#1b2027", surface="#12161b", stripe="#171c22", border="#323a45",
    ink="#e4e9ef", muted="#9aa6b4", accent="#5aa5ff", on_accent="#08192e", tint="#1f3a5c",
    danger="#ff5f66", danger_tint="#451d21", notice="#f2c14e", notice_tint="#3b3115",
    guard="#ffd21f", dead="#69737f", island="#c39bff",
    series=("#3d9be0", "#f0ad24", "#22bd90", "#d68fc6", "#93d8fa", "#bf9763", "#9296f5", "#cbd64f"),
    ramp=("#5560b0", "#3685ad", "#25a89a", "#56c96f", "#b0de3f", "#fdee6a"),
)  # fmt: skip
PRINT = replace(LIGHT, name="print", ink="#000000", muted="#444444", dead="#8a8a8a")


class Themes(QObject):
    """The holder of the theme in force. Connect only bound methods of a QObject to `changed`."""

    changed = Signal()
    current = LIGHT

    def use(self, name: str) -> None:
        """Use the theme "light" or "dark". Any other name follows the system."""
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
        theme = {"light": LIGHT, "dark": DARK}.get(name, DARK if system_is_dark else LIGHT)
        if not app.styleSheet():
            app.setStyle("Fusion")
        elif theme == self.current:
            return
        self.current = theme
        app.setPalette(_palette(theme))
        app.setStyleSheet(_style_sheet(theme))
        self.changed.emit()


@cache
def themes() -> Themes:
    return Themes()


def _style_sheet(theme: Theme) -> str:
    folder = resources.files("resources")
    values = {item.name: getattr(theme, item.name) for item in fields(theme)}
    icons = str(folder / "icons").replace("\\", "/")
    return Template((folder / "style.qss").read_text("utf-8")).substitute(values, icons=icons)


def _palette(theme: Theme) -> QPalette:
    palette, role = QPalette(QColor(theme.window), QColor(theme.window)), QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    colours = dict.fromkeys(texts, theme.ink) | {
        role.Base: theme.surface,
        role.AlternateBase: theme.stripe,
        role.ToolTipBase: theme.surface,
        role.Highlight: theme.tint,
        role.Accent: theme.accent,
        role.Link: theme.accent,
        role.PlaceholderText: theme.dead,
    }
    for key, colour in colours.items():
        palette.setColor(key, QColor(colour))
    for key in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, key, QColor(theme.dead))
    return palette
