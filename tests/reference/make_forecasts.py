#!/usr/bin/python3
"""Writes forecasts.json: the baselines' scores and some corrected forecasts. Needs numpy and scipy.

Every regression here is a plain least-squares fit to its design matrix, where the library works from Gram matrices.
A series has one row per time, and adjacency[i, j] is the weight of the edge from i to j.
"""
import json
from pathlib import Path

import numpy as np
from scipy import linalg

HERE = Path(__file__).resolve().parent
ORDERS = (1, 2, 3, 5, 8, 12, 24)
HARMONICS = 3
LADDER = (1, 2, 3, 5, 8, 12, 20, 32, 50, 80, 128, 200)

# Directed and weighted, so that a transposed graph shows. Node 1 has five neighbours, and node 6 has none.
ADJACENCY = np.array([[0, 1, 0, 0, 0, 0],
                      [3, 0, 2, 0, 0, 0],
                      [1, 0, 0, 1, 0, 0],
                      [5, 2, 0, 0, 1, 0],
                      [2, 0, 1, 0, 0, 0],
                      [4, 0, 0, 3, 0, 0]], float)
AVERAGING = ADJACENCY.T / np.maximum(ADJACENCY.sum(0), 1)[:, None]
NODES = len(ADJACENCY)


def simulate(rows):
    """A VAR(3) with unequal nodes and a mean, so that the orders chosen are above 1 and differ between nodes."""
    random = np.random.default_rng(1)
    first = np.diag([0.9, 0.5, 0.3, 0.8, 0.2, 0.7]) + 0.25 * AVERAGING
    second = np.diag([-0.5, 0, 0.3, -0.5, 0, 0]) - 0.15 * AVERAGING
    third = np.diag([0, 0, 0, 0.3, 0.5, 0])
    x = random.normal(size=(rows + 100, NODES)) * [1, 2, 0.5, 1, 3, 1]
    for t in range(3, len(x)):
        x[t] += first @ x[t - 1] + second @ x[t - 2] + third @ x[t - 3]
    return (x[100:] + np.linspace(-1, 1, NODES)).round(2)


def least_squares(design, target):
    return np.linalg.lstsq(design, target, rcond=None)[0]


def bic(residuals, parameters):
    n = len(residuals)
    return np.linalg.slogdet(residuals.T @ residuals / n)[1] + parameters * np.log(n) / n


# Each baseline returns its matrices A_k in z[t] = sum_k A_k z[t - k], and the order or orders that BIC chose.

def var(z, rows):
    d = z.shape[1]

    def fit(order):
        design = np.hstack([z[rows - k] for k in range(1, order + 1)])
        beta = least_squares(design, z[rows])
        return bic(z[rows] - design @ beta, beta.size), np.split(beta.T, order, axis=1), order

    return min((fit(order) for order in ORDERS if 2 * (order + 1) * d < len(rows)), key=lambda f: f[0])[1:]


def ar(z, rows):
    fits = [var(z[:, [node]], rows) for node in range(NODES)]
    orders = [order for _, order in fits]
    return [np.diag([own[k].item() if k < order else 0 for own, order in fits]) for k in range(max(orders))], orders


def gnar(z, rows):
    def fit(order):
        design = np.stack([x[rows - k] for k in range(1, order + 1) for x in (z, z @ AVERAGING.T)], axis=-1)
        beta = least_squares(design.reshape(-1, 2 * order), z[rows].ravel())
        matrices = [own * np.eye(NODES) + around * AVERAGING for own, around in beta.reshape(order, 2)]
        return bic(z[rows] - design @ beta, beta.size), matrices, order

    return min(map(fit, ORDERS), key=lambda f: f[0])[1:]


def backtest(x, training, horizons):
    z = x - x[:training].mean(0)
    origins = np.arange(training - 1, len(z))

    def scores(matrices, order):
        path = {-k: z[origins - k] for k in range(len(matrices))}
        for h in range(1, max(horizons) + 1):
            path[h] = sum((path[h - k] @ a.T for k, a in enumerate(matrices, 1)), np.zeros((len(origins), NODES)))
        errors = [z[origins[:-h] + h] - path[h][:-h] for h in horizons]
        return dict(order=order, rmse=[np.sqrt((e ** 2).mean()) for e in errors], mae=[abs(e).mean() for e in errors])

    # Every order is fitted to the same rows, so that the BICs compare.
    rows = np.arange(max(ORDERS) + 1, training)
    return dict(trainingRows=training, horizons=horizons, mean=scores([], 0), persistence=scores([np.eye(NODES)], 1),
                ar=scores(*ar(z, rows)), gnar=scores(*gnar(z, rows)), var=scores(*var(z, rows)))


def features(z, origins, forecast):
    """The correction's 14 regressors, by node, origin and regressor."""
    latest = [z[origins - k] for k in range(24)]
    shared = (latest[:3] + [x @ AVERAGING.T for x in latest[:3]]
              + [np.mean(latest[:8], 0), np.mean(latest, 0), forecast, forecast @ AVERAGING.T])
    table = np.zeros((NODES, len(origins), 14))
    for node in range(NODES):
        strongest = [other for other in np.argsort(-ADJACENCY[:, node]) if ADJACENCY[other, node] > 0][:4]
        columns = [x[:, node] for x in shared] + [latest[0][:, other] for other in strongest]
        table[node, :, :len(columns)] = np.transpose(columns)
    return table


def pooled_ridge(design, errors, pooling):
    """For each node, a fit to its own rows and to every node's at a weight of pooling/d, with a ridge of a thousandth."""
    def fit(node):
        root = np.sqrt(pooling / NODES + (np.arange(NODES) == node))
        x, y = (design * root[:, None, None]).reshape(-1, 14), (errors * root[:, None]).ravel()
        ridge = np.diag(np.sqrt(1e-3 * (x ** 2).sum(0)))
        return least_squares(np.vstack([x, ridge]), np.concatenate([y, np.zeros(14)]))

    return np.array([fit(node) for node in range(NODES)])


def cross_validated(design, errors):
    """The coefficients, at the pooling that leaves the least error over five held-out blocks when they have their best strength."""
    n = errors.shape[1]

    def trial(pooling):
        held_out = np.zeros_like(errors)
        for fold in range(5):
            out = (np.arange(n) >= fold * n // 5) & (np.arange(n) < (fold + 1) * n // 5)
            held_out[:, out] = np.einsum("jtk,jk->jt", design[:, out], pooled_ridge(design[:, ~out], errors[:, ~out], pooling))
        strength = np.clip((held_out * errors).sum() / (held_out ** 2).sum(), 0, 1)
        return ((errors - strength * held_out) ** 2).sum(), pooling

    _, pooling = min(map(trial, (0.03, 0.3, 3, 1e3)))
    return pooled_ridge(design, errors, pooling), pooling


def correction(z, c, rate, horizons):
    """Forecasts from the last row by an OU model of mean zero, with and without the regression of its past errors."""
    def predict(origins, h):
        return z[origins] @ linalg.expm(-rate * h * (np.eye(NODES) + c * AVERAGING)).T

    rungs = [h for h in LADDER if 8 * h <= len(z)]
    origins, last, unit = np.arange(24, len(z) - rungs[-1]), np.array([len(z) - 1]), np.linalg.norm(z, axis=0)
    fits = [cross_validated(features(z, origins, predict(origins, h)) / unit[:, None, None],
                            ((z[origins + h] - predict(origins, h)) / unit).T) for h in rungs]
    coefficients = np.array([fit[0] for fit in fits])
    assert abs(coefficients[:, :, 8:10]).max() < 30, "The library does not interpolate towards weights as large as these."

    def corrected(h):
        """Between rungs the coefficients are linear in log h, and past the last they fade as 1/h^2."""
        weights = np.apply_along_axis(lambda values: np.interp(np.log(h), np.log(rungs), values), 0, coefficients)
        return predict(last, h)[0] + min(1, (rungs[-1] / h) ** 2) * (features(z, last, predict(last, h))[:, 0] * weights).sum(1)

    return dict(rows=len(z), c=c, rate=rate, rungs=rungs, pooling=[fit[1] for fit in fits],
                horizons=horizons, plain=[predict(last, h)[0] for h in horizons], corrected=[corrected(h) for h in horizons])


def wind(horizons):
    """The RMSE in knots of the two simplest forecasts in pipelines/irish-wind-forecast.yaml: the season, and persistence about it."""
    knots = np.loadtxt(HERE.parents[1] / "data/irish-wind/series.csv", delimiter=",", skiprows=1, usecols=range(1, 13))
    training, angle = int(0.7 * len(knots)), 2 * np.pi * np.arange(len(knots)) / 365.25
    design = np.transpose([np.ones(len(knots))] + [wave(k * angle) for k in range(1, HARMONICS + 1) for wave in (np.cos, np.sin)])
    season = design @ least_squares(design[:training], np.sqrt(knots[:training]))

    def rmse(departure):
        return [np.sqrt(((np.maximum(season[training - 1 + h:] + departure[training - 1:-h], 0) ** 2 - knots[training - 1 + h:]) ** 2).mean())
                for h in horizons]

    return dict(mean=rmse(0 * season), persistence=rmse(np.sqrt(knots) - season))


if __name__ == "__main__":
    series = simulate(800)
    values = dict(backtest=backtest(series, 600, [1, 2, 7]), correction=correction(series[:300], -0.4, 0.05, [1, 2, 4, 10, 32, 45]),
                  wind=wind([1, 2, 5, 20]), adjacency=ADJACENCY, series=series)
    lines = [f' "{name}": {json.dumps(value, default=lambda a: a.tolist())}' for name, value in values.items()]
    (HERE / "forecasts.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
