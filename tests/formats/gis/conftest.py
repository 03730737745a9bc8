import pytest

pytest.importorskip("pyogrio")
