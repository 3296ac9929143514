"""From the given parameters to the first point, where all goes well. Python takes any other start."""

import numpy as np

from surgelang.compiler.runtime.initialization import AGREEMENT
from surgelang.compiler.runtime.native.driver.assertions import is_excused
from surgelang.compiler.runtime.native.driver.interpreter import interpret
from surgelang.compiler.runtime.native.driver.loops import solve_stages
from surgelang.compiler.runtime.native.driver.support import Record, all_finite, compiled
from surgelang.compiler.runtime.native.records import WARNING


@compiled
def bind(w: Record) -> bool:
    count, facts = w.parameter_count, w.output
    interpret(w, w.bind, w.given, w.given, w.held)
    interpret(w, w.facts, w.held, w.held, facts)
    for k in range(w.bound_count):
        place = w.bound[k]
        if not np.isfinite(w.held[place]) or w.held[place] < facts[place] or w.held[place] > facts[count + place]:
            return False
    for k in range(w.structural_count):
        if facts[2 * count + k] != w.structural[k]:
            return False
    for i in range(w.unknowns):
        nominal = abs(facts[2 * count + w.structural_count + i])
        w.nominal[i] = nominal if 0 < nominal < np.inf else 1
    interpret(w, w.static, w.held, w.held, w.output)
    for k in range(w.static_count):
        holds, margin = w.output[k], w.output[w.static_count + k]
        if holds != 1 and (np.isnan(holds) or w.static_traits[k] & WARNING or not is_excused(w, margin)):
            return False
    return True


@compiled
def initialize(w: Record) -> bool:
    size, guess, found = w.start_unknowns, w.other_output, w.output
    interpret(w, w.guess, w.held, w.held, guess)  # then the minima, and the maxima
    w.point[0] = w.start
    for i in range(size):
        w.point[1 + i] = np.fmin(np.fmax(guess[i], guess[size + i]), guess[2 * size + i])
    if not solve_stages(w, w.start_loops, w.start_loop_count, True):
        return False
    for i in range(size):
        if w.point[1 + i] < guess[size + i] or w.point[1 + i] > guess[2 * size + i]:
            return False
    interpret(w, w.first_point, w.point, w.held, found)
    for i in range(1 + w.unknowns):
        w.point[i] = found[i]
    for k in range(w.held_count):
        w.held[k] = found[1 + w.unknowns + k]
    quantities = 1 + w.unknowns + w.held_count
    for k in range(w.surplus_count):
        if not abs(found[quantities + w.start_quantities + k]) <= AGREEMENT:
            return False
    return all_finite(found, quantities, w.start_quantities)
