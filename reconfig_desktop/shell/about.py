"""Pages of text: about the application, the open network and the keyboard."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib import metadata

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from core.formats.samples import list_samples
from core.text import tr
from reconfig_desktop.widgets.basic import column

Sections = Iterable[tuple[str, Sequence[str]]]


def show_sections(parent: QWidget, title: str, sections: Sections) -> QDialog:
    """Headings, each over paragraphs of plain text."""
    parts = [
        f"<h3>{escape(heading)}</h3>" + "".join(f"<p>{escape(line)}</p>" for line in lines)
        for heading, lines in sections
    ]
    return _show_page(parent, title, "".join(parts))


def show_about(parent: QWidget) -> QDialog:
    try:
        version = metadata.version("reconfig-desktop")
    except metadata.PackageNotFoundError:  # Run from a checkout that is not installed.
        version = ""
    product = [
        tr("Service restoration and planning studies for electricity distribution networks."),
        tr(
            "It advises and does not control. It does not grade protection by time: "
            "check every order against your own rules before anyone switches."
        ),
        tr(
            "The Portuguese translation was written by a language model, and no translator or "
            "operator has reviewed it. Check its terms against your own before crews use an order."
        ),
        tr("Released under the MIT licence."),
    ]
    methods = [
        tr("Restoration with demand response: Cossi and Afonso."),
        tr(
            "Reconfiguration: Possagnolo and Romero; Cebrian, Romero and Mantovani; "
            "Ferreira and others."
        ),
        tr("Generators with reconfiguration: Bueno, Macedo and Romero."),
    ]
    libraries = "Qt for Python (LGPL v3), pyqtgraph, NumPy, SciPy, Numba, NetworkX, SCIP, openpyxl"
    samples = [
        f"{sample.name}: "
        + tr("{credit} Licence: {licence}", credit=sample.credit, licence=sample.licence)
        for sample in list_samples()
    ]
    sections = [
        (f"Reconfig {version}", product),
        (tr("Methods"), methods),
        (tr("Built with"), [libraries]),
        (tr("Sample networks"), samples),
    ]
    return show_sections(parent, tr("About Reconfig"), sections)


def show_shortcuts(parent: QWidget, actions: Iterable[QAction]) -> QDialog:
    rows = [
        (action.shortcut().toString(QKeySequence.SequenceFormat.NativeText), action.iconText())
        for action in actions
        if not action.shortcut().isEmpty()
    ]
    rows += [
        (tr("Space or Enter"), tr("On the diagram: click the selected bus or branch")),
        (tr("Arrows, + and −"), tr("On the diagram: pan and zoom")),
        (tr("Menu key"), tr("The context menu of what is selected")),
    ]
    cells = "".join(f"<tr><td><b>{escape(k)}</b></td><td>{escape(v)}</td></tr>" for k, v in rows)
    return _show_page(parent, tr("Keyboard shortcuts"), f"<table cellpadding=3>{cells}</table>")


def _show_page(parent: QWidget, title: str, html: str) -> QDialog:
    dialog = QDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    page = QTextBrowser()
    page.document().setDocumentMargin(14)
    page.setHtml(html)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(page, buttons, margin=10))
    dialog.resize(620, 520)
    dialog.open()
    return dialog
