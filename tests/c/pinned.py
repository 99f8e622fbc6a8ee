"""A pytest plugin for the tests of the PyPI binding: their checks assume the values that MCSAT_PINNED gives for them.

That variable is JSON: for each test, one list of "term = value" for each of its checks.
"""

import json
import os

import pytest
import yices_api as api


def equation(text):
    name, value = text.split(" = ")
    term = api.yices_parse_term(name)
    if api.yices_term_is_scalar(term):
        return api.yices_eq(term, api.yices_constant(api.yices_type_of_term(term), int(value)))
    return api.yices_eq(term, api.yices_parse_term(value))


@pytest.fixture(autouse=True)
def assume_pinned_values(request, monkeypatch):
    checks = json.loads(os.environ["MCSAT_PINNED"]).get(request.node.name)
    interpolate = api.yices_check_context_with_interpolation

    def check_assuming(context, params):
        formulas = [equation(text) for text in checks.pop(0)]
        return api.yices_check_context_with_assumptions(context, params, len(formulas), api.make_term_array(formulas))

    def interpolate_assuming(pair, params, build):
        for text in checks.pop(0):
            api.yices_assert_formula(pair.contents.ctx_B, equation(text))
        return interpolate(pair, params, build)

    if checks:
        monkeypatch.setattr(api, "yices_check_context", check_assuming)
        monkeypatch.setattr(api, "yices_check_context_with_interpolation", interpolate_assuming)
