import pytest

from core.text import Language, use_language
from reconfig_desktop.model.language import load_language


@pytest.fixture
def portuguese():
    use_language(load_language("pt_BR"))
    yield
    use_language(Language())
