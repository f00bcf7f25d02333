"""Reruns the experiment of Yasuda and Kataoka: 20 items, two knapsacks, means of bound / linear."""

import argparse
from statistics import mean, stdev

import product
from instances import METHODS, generate
from running import CORES, on_cores
from tables import table

TIME_LIMIT = 60
PUBLISHED = {  # surrogate, Lagrangian, column generation, and how often the last is the optimum
    (90, 110): ("0.9844", "0.9992", "0.9836", "66%"),
    (50, 150): ("0.9858", "0.9999", "0.9979", "4%"),
}


def examine(low, high, seed):
    """Each bound over the linear one, and whether column generation gives the optimum."""
    instance = generate("paper", "--recipe", "paper", "--min-weight", low, "--max-weight", high,
                        "--seed", seed)
    bounded = product.call("bounds", instance, TIME_LIMIT)
    solved = product.call("solve", instance, TIME_LIMIT)
    if not (bounded.all_converged and solved.proven):
        raise SystemExit(f"no exact answer for `mkpd generate {instance.name}`")
    bounds = bounded.report["bounds"]
    ratios = [float(bounds[name]["value"] / bounds["linear"]["value"]) for name in METHODS[1:]]
    return *ratios, float(bounds["column_generation"]["value"]) <= solved.lower * (1 + 1.1e-6)


def rows(low, high, count):
    results = on_cores(lambda seed: examine(low, high, seed), range(1, count + 1), len(CORES))
    *ratios, exact = zip(*results)
    *their_ratios, their_exact = PUBLISHED[low, high]
    ours = [f"{mean(column):.4f} ± {stdev(column) / count ** 0.5:.4f}" for column in ratios]
    return [[f"{low}..{high}", "paper", 100, *their_ratios, "", their_exact],
            [f"{low}..{high}", "mkpd", f"{count:,}", *ours, f"{sum(exact) / count:.0%}"]]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000, help="instances for each range")
    count = parser.parse_args().count
    if count < 2:
        parser.error("--count must be at least 2")
    table("Mean of each bound over the linear bound, ± its standard error.",
          ["range", "source", "instances", "surrogate S", "Lagrangian L", "column generation G",
           "combined D", "G = optimum"],
          [row for low, high in PUBLISHED for row in rows(low, high, count)])
    product.finish()


if __name__ == "__main__":
    main()
