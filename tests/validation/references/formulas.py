"""The textbook's hand formulas in its own terms, which differ from the library's: epsilon, x, y and gamma."""

from dataclasses import dataclass
from math import atan2, exp, log, pi, sqrt

from scipy.integrate import quad

from validation.references.motion import G
from validation.references.textbook import Tunnel


@dataclass(frozen=True)
class Hand:
    tunnel: Tunnel
    area: float

    @property
    def h(self):
        return self.tunnel.loss

    @property
    def epsilon(self):
        return self.tunnel.length * self.tunnel.discharge**2 / (G * self.tunnel.area * self.area * self.h**2)

    @property
    def volume(self):
        return self.epsilon * self.area * self.h

    def period(self):
        return 2 * pi * sqrt(self.tunnel.length * self.area / (G * self.tunnel.area))

    def thoma(self, net_head):
        return self.volume / (2 * net_head)

    def prasil(self, first, n):
        m = 2 / (self.epsilon * self.h)
        return (-1) ** (n + 1) / (m * (2 / 3 * (n - 1) + 1 / (m * first)))

    def sine(self):
        return self.h * (0.178 + sqrt(0.178**2 + self.epsilon))

    def vogt_trip(self):
        e = self.epsilon
        return self.h * (sqrt(e + ((1 + e) / (2 + 3 * e)) ** 2) - (1 + 2 * e) / (2 + 3 * e))

    def schmitthenner_fall(self, n):
        return self.h * ((1 - n) * sqrt(self.epsilon) - n**2 / 2)

    def schmitthenner_rise(self, n):
        return self.h * ((1 - n) * sqrt(self.epsilon) + 1 / 4)

    def aksenes(self):
        return self.h * (sqrt(self.epsilon) + 0.1 + 0.05 / self.epsilon)

    def vogt_rise(self, n):
        e = self.epsilon
        return self.h * (1 + (sqrt(e - 0.275 * sqrt(n)) + 0.05 / e - 0.9) * (1 - n) * (1 - n / e**0.62))

    def johnson(self, n):
        return self.h * (n**2 + sqrt(self.epsilon * (1 - n) ** 2 + (1 - n**2) ** 2))

    def braun(self):
        s, m = 1 / sqrt(self.epsilon), 2 / (self.epsilon * self.h)
        return s / m * (s + sqrt(s**2 - 3.24 * s + 4))

    def flow_squared(self, height):
        e, x = self.epsilon, -height / self.h
        return e / 2 + x - e / 2 * exp(-2 / e * (1 - x))

    def spill(self, crest, weir):
        y2 = self.flow_squared(crest)
        alpha, beta, zeta = weir * self.h**1.5 * y2 / self.tunnel.discharge, self.epsilon / y2, crest / (self.h * y2)
        share = 1 - ((1 + 0.75 * zeta) / (1 + 0.75 * zeta + 0.47 * alpha * beta)) ** (3 / 4)
        return crest + (share / alpha) ** (2 / 3) * y2 * self.h

    def weir_chamber(self, height, crest, y2):
        x1, xk = height / self.h, crest / self.h
        return (log(1 + y2 / (x1 - 0.15 * (x1 - xk))) / 2 - (x1 - xk) / self.epsilon) * self.volume

    def throttled_rise(self, gamma, n):
        e = self.epsilon
        c = (1 + 2 * e * (1 + sqrt(gamma) / (1 + gamma))) / (1 + 4 * e) / 4
        root = sqrt(4 * e - (1 + n + gamma * (1 - n)) ** 2)
        N = -(1 + n + gamma * (1 - n)) / root * atan2(root, -(1 + n - (1 - n) * (gamma - 2 * c * (gamma - 1))))
        swing = sqrt(e - (c * (1 - n) ** 2 * (gamma - 1) + 1 - n**2) * (gamma - c * (gamma - 1)))
        return self.h * (1 + c * (1 - n) ** 2 * (gamma - 1) + (1 - n) * swing * exp(N))

    def balanced_rise(self, n, alpha=0):
        e = self.epsilon / (1 - alpha / (2 * (1 - 2 / 3 * (1 - n))))
        return self.h * (1 + (sqrt(e / 2 - 0.275 * sqrt(n)) + 0.1 / e - 0.9) * (1 - n) * (1 - n / (e / 2) ** 0.62))

    def differential(self, alpha, gamma, height, crest):
        x1, xk = height / self.h, crest / self.h
        lost = (x1 + 0.3) / (2 * x1 + 0.3) * alpha / (1 - 2 / 3 * sqrt((1 + x1) / gamma))
        return log(1 + 1 / (x1 - 0.15 * (x1 - xk))) / (2 * (1 - lost)) * self.volume


def volume_at_held_head(tunnel, height, before, after):
    """What a chamber takes or gives while the head stands at a height over the lake: by quadrature, not by formula."""
    return abs(quad(lambda flow: (flow - after) / tunnel.acceleration(flow, tunnel.lake + height), before, after)[0])
