"""Timing two builds in turns, until each benchmark is decided."""

import math
import secrets
from itertools import count, takewhile

from forcebench.engine.heat import Pace
from forcebench.engine.race import Race, grouped
from forcebench.engine.session import Recording, Session
from forcebench.gate.comparison import Change, Rules, Verdict, compare

FIRST_LOOK = 10
MOST_HEATS = 160
MIN_TIME = 0.01
PACE = Pace(rounds=14, cold_from=0.01, calls_per_warm_call=1)
RENEWAL = 0.25
# Unless the user has set a limit, timing ends after this long, or for a large selection after the
# time of this many heats of all of it.
USUAL_SECONDS = 105.0
USUAL_HEATS = 15


def looks(most_heats: int) -> list[int]:
    """After how many heats the results are examined: 10, 15, 23 and so on."""
    growing = (math.ceil(FIRST_LOOK * 1.5**n) for n in count())
    return [*takewhile(lambda heats: heats < most_heats, growing), most_heats]


def _is_decided(change: Change, rules: Rules) -> bool:
    """A regression needs only half of its interval's lower arm to be past the threshold."""
    limit = 1 + rules.threshold
    surely_slower = change.verdict is Verdict.REGRESSION and change.cost.widened(0.5).above(limit)
    return surely_slower or change.cost.below(limit)


def measure(
    session: Session, base: Recording, new: Recording, rules: Rules, is_limited: bool
) -> int:
    """Returns the number of whole heats, also if the session is stopped."""
    stops = looks(base.timing.repetitions)
    # Running out of time is one more chance to stop.
    turns = {"id": secrets.token_hex(8), "looks": len(stops) + 1}
    for recording in (base, new):
        recording.output.context["interleaving"] = turns
    heats, until = 0, math.inf
    with session.running():
        race = Race(session, [base, new], RENEWAL, race_of=lambda name: name.text)
        # One that has no partner is timed once, so that it is checked and can be named.
        groups = grouped(race.contenders, lambda _: None)
        with race.running():
            while groups and heats < stops[-1] and session.elapsed < until:
                session.expect(2 * len(groups) * (min(s for s in stops if s > heats) - heats))
                race.run_heat(groups, PACE)
                heats = race.heats
                if heats == 1 and race.takes_turns and not is_limited:
                    heat = (1 + RENEWAL) * race.cost(groups, PACE)
                    until = max(USUAL_SECONDS, session.elapsed + USUAL_HEATS * heat)
                groups = [own for own in groups if sum(c.failure is None for c in own) == 2]
                if heats in stops:
                    changes = compare(base.result(), new.result(), rules).changes
                    undecided = {c.new.name for c in changes if not _is_decided(c, rules)}
                    groups = [own for own in groups if own[0].name in undecided]
    return heats
