"""The pages under the diagram, of which at most one is open, and the buttons that open them."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from reconfig_desktop.widgets.basic import SteadyStack, panel, row, with_role

HEIGHT_PX = 178


class Drawer(SteadyStack):
    """A stack of pages that can be shut.

    Its `bar` of buttons stands elsewhere, since it stays in sight while the drawer is shut.
    """

    #: Another page is open, or none is.
    turned = Signal()

    def __init__(self) -> None:
        super().__init__(0, HEIGHT_PX)
        self.pages: dict[str, QWidget] = {}
        self.buttons: dict[str, QToolButton] = {}
        #: This is the name of the open page. It is empty while the drawer is shut.
        self.page = ""
        self._row = row(spacing=3)
        self._row.setContentsMargins(6, 0, 6, 0)
        self.bar = panel(self._row)

    def add_page(self, name: str, title: str, page: QWidget) -> None:
        self.pages[name] = page
        self.addWidget(page)
        button = self.buttons[name] = with_role(QToolButton(), "page")
        button.setText(title)
        button.setCheckable(True)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(partial(self.toggle, name))
        self._row.addWidget(button)

    def set_title(self, name: str, title: str) -> None:
        """Change a page's button, as for a count that should be seen while the page is shut."""
        self.buttons[name].setText(title)

    def turn_to(self, name: str) -> None:
        """Open a page, or shut the drawer if the name is empty."""
        self.page = name
        for each, button in self.buttons.items():
            button.setChecked(each == name)
        if name:
            self.setCurrentWidget(self.pages[name])
        self.turned.emit()

    def toggle(self, name: str, *_: object) -> None:
        self.turn_to("" if name == self.page else name)
