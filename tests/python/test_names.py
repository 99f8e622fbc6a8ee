"""Each public name of z3py is here with z3py's arguments, or is refused with the typed error."""

import importlib
import inspect

import mcsat
import pytest
import z3

NAMES = [name for name in dir(z3) if not name.startswith("_")]
CLASSES = [name for name in NAMES if inspect.isclass(vars(mcsat).get(name)) and name != "Fraction"]


def is_refused(item):
    if "is missing: mcsat does not support" not in (item.__doc__ or ""):
        return False
    with pytest.raises(mcsat.UnsupportedError, match="is missing"):
        item()
    return True


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return [parameter.name for parameter in parameters if parameter.kind is parameter.POSITIONAL_OR_KEYWORD]


def assert_like(ours, theirs):
    if inspect.isfunction(theirs) and inspect.isfunction(ours) and not is_refused(ours):
        assert keywords(ours) in (keywords(theirs), [] if ours is mcsat.is_seq else None), theirs


def test_each_name_is_there_or_refused():
    for name in NAMES:
        assert name in vars(mcsat) or is_refused(getattr(mcsat, name)), name
        assert_like(getattr(mcsat, name), getattr(z3, name))


def test_a_star_brings_each_function_and_class_that_z3py_documents():
    documented = [name for name in NAMES if getattr(getattr(z3, name), "__module__", "") == "z3.z3"]
    assert {name for name in documented if getattr(z3, name).__doc__} - set(mcsat.__all__) == {
        "ScopedConstructor",
        "ScopedConstructorList",
        "to_symbol",
    }


@pytest.mark.parametrize("name", CLASSES)
def test_each_method_is_there_or_refused(name):
    for method in dir(getattr(z3, name)):
        if not method.startswith("_"):
            assert_like(getattr(getattr(mcsat, name), method), getattr(getattr(z3, name), method))


def test_the_submodules():
    for name, function in inspect.getmembers(z3.z3util, inspect.isfunction):
        if function.__module__ == "z3.z3util":
            assert_like(getattr(mcsat.z3util, name), function)
    assert importlib.import_module("mcsat.z3types").Z3Exception is mcsat.z3.Z3Exception
    with pytest.raises(mcsat.UnsupportedError, match="as_sympy"):
        mcsat.z3rcf.Pi()


def test_a_name_that_z3py_lacks_too_is_an_attribute_error():
    assert not hasattr(mcsat, "Reel")
    assert not hasattr(mcsat.Solver(), "chek")


def test_a_star_leaves_the_real_z3_alone():
    names = {"z3": z3}
    exec("from mcsat import *", names)
    assert names["z3"] is z3
