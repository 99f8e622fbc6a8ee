"""Random sequences of building, counting and collecting. A handle that Yices would keep must keep its meaning."""

import collections
import os
import random

import pytest

from .library import Library

SEEDS = range(int(os.environ.get("MCSAT_SEQUENCES", "20")))
BAD_TERM_DECREF = 39
TYPES = {"B": "bool", "N": "real", "V": "(bitvector 3)"}
# By the kinds of the result and of the arguments.
CONSTRUCTORS = {
    "BB": "not_",
    "BBB": "and2 or2 xor2 iff implies",
    "BNN": "arith_lt_atom arith_geq_atom arith_gt_atom arith_leq_atom eq neq",
    "BVV": "bvlt_atom bvge_atom bvslt_atom bvsge_atom",
    "NN": "neg ceil",
    "NNN": "add sub",
    "NBNN": "ite",
    "VVV": "bvadd bvsub bvxor2",
}
OPPOSITES = {
    "arith_lt_atom": "arith_geq_atom",
    "arith_gt_atom": "arith_leq_atom",
    "bvlt_atom": "bvge_atom",
    "bvslt_atom": "bvsge_atom",
    "xor2": "iff",
    "neq": "eq",
}
OPPOSITES |= {opposite: name for name, opposite in OPPOSITES.items()}


@pytest.fixture(scope="module")
def ours(dropin_27):
    return Library(dropin_27 / "lib/libyices.so")


class Client:
    """Holds objects. Each is a list of handles that have one lifetime, with the meaning that each had at first."""

    def __init__(self, ours, seed):
        self.ours, self.random = ours, random.Random(seed)
        ours.reset()
        symbols = [(kind, ours.new_uninterpreted_term(ours.parse_type(TYPES[kind]))) for kind in "BBBNNNVV"]
        self.models = [self.model(symbols) for _ in range(3)]
        self.context, self.objects, self.counts = ours.new_context(None), [], collections.Counter()
        self.fixed = [self.hold(kind, [symbol]) for kind, symbol in symbols]

    def model(self, symbols):
        texts = {"B": ["true", "false"], "N": ["-3", "0", "1/2", "7"], "V": ["0b000", "0b011", "0b110"]}
        values = [self.ours.parse_term(self.random.choice(texts[kind])) for kind, _ in symbols]
        return self.ours.model_from_map(len(values), [symbol for _, symbol in symbols], values)

    def meaning(self, term):
        return self.ours.type_of_term(term), *(
            self.ours.show(self.ours.get_value_as_term(m, term)) for m in self.models
        )

    def hold(self, kind, handles):
        handles += [self.ours.not_(handle) for handle in handles if kind == "B"]
        self.objects.append((kind, tuple((handle, self.meaning(handle)) for handle in handles)))
        return self.objects[-1]

    def handle(self, held):
        return self.random.choice(held[1])[0]

    def pick(self, kind):
        return self.random.choice([held for held in self.objects if held[0] == kind])

    def build(self):
        shape, names = self.random.choice(list(CONSTRUCTORS.items()))
        name, arguments = self.random.choice(names.split()), [self.handle(self.pick(kind)) for kind in shape[1:]]
        handles = [getattr(self.ours, each)(*arguments) for each in (name, OPPOSITES.get(name, name))]
        if name == "and2":
            handles.append(self.ours.or2(*map(self.ours.not_, arguments)))
        self.hold(shape[0], handles)

    def count(self):
        held = self.random.choice(self.objects)
        self.ours.incref_term(self.handle(held))
        self.counts[held] += 1

    def release(self):
        if self.counts.total():
            held = self.random.choice(list(self.counts.elements()))
            self.ours.decref_term(self.handle(held))
            self.counts[held] -= 1

    def use(self):
        held = self.pick("B")
        self.ours.check_context_with_assumptions(self.context, None, 1, [self.handle(held)])
        self.fixed.append(held)

    def collect(self):
        rooted, named = (self.random.sample(self.objects, 2) for _ in range(2))
        for name, held in zip("ab", named, strict=True):
            self.ours.set_term_name(self.handle(held), name)
        self.ours.garbage_collect([self.handle(held) for held in rooted], 2, None, 0, 1)
        for name in "ab":
            self.ours.remove_term_name(name)
        self.objects = [*self.fixed, *+self.counts, *rooted, *named]
        # These take the freed handles.
        for _ in range(30):
            self.ours.new_uninterpreted_term(self.ours.bv_type(5))
        for _, handles in self.objects:
            assert [(handle, self.meaning(handle)) for handle, _ in handles] == list(handles)


def test_no_live_handle_changes_its_meaning(ours):
    for seed in SEEDS:
        client = Client(ours, seed)
        steps = [client.build, client.count, client.release, client.use, client.collect]
        for step in client.random.choices(steps, [24, 5, 3, 1, 2], k=200):
            step()
        while client.counts.total():
            client.release()
        assert ours.num_posref_terms() == 0
        assert ours.attempt("decref_term", client.handle(client.pick("B")))[1] == BAD_TERM_DECREF
