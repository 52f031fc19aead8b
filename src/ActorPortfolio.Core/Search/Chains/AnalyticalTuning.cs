using System.Globalization;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>The schedules of SAIPO and TAIPO by the paper's Eq. 1–12. What the user sets is kept; the rest is tuned.</summary>
internal static class AnalyticalTuning
{
    /// <summary>Eq. 12 grows with the square of the market; beyond this length, longer chains gain next to nothing.</summary>
    private const int LongestTunedChain = 50_000;

    private const int DefaultChainLength = 100;
    private const int MostTemperatures = 10_000_000;
    private const double PilotCooling = 0.95;

    /// <summary>
    /// A thousandth ends within about 1e-5 of a convex optimum. Under a limit on holdings the weights are larger, and an
    /// asset must shrink to its floor to make room for another, so a larger move finds the best set more often.
    /// </summary>
    public static double MoveSize(Problem problem, SearchParameters parameters) =>
        parameters.MoveSize ?? (problem.Bounds.IsConvex ? 0.001 : Math.Clamp(0.03 / problem.Bounds.MaxAssets, 0.001, 0.003));

    /// <summary>Eq. 10–12: the moves that try any given one of the n(n − 1) neighbours with the wanted probability.</summary>
    public static int LongestChain(int assets, SearchParameters parameters) =>
        parameters.MaxChainLength ?? Math.Max(
            parameters.ChainLength ?? DefaultChainLength,
            (int)Math.Min(Math.Ceiling(-PortableMath.Log(1 - parameters.Exploration) * assets * (assets - 1)), LongestTunedChain));

    /// <summary>Refuses, without any pilot run, the settings that no tuning could save.</summary>
    public static void Check(SearchParameters parameters)
    {
        var clash = parameters.InitialTemperature < parameters.FinalTemperature ? "--initial-temperature is below --final-temperature. A chain cools, so swap them."
            : parameters.PilotInitialTemperature < parameters.PilotFinalTemperature ? "--pilot-initial-temperature is below --pilot-final-temperature. A chain cools, so swap them."
            : parameters.ChainLength > parameters.MaxChainLength ? "--chain-length is above --max-chain-length. Chains grow as they cool, so swap them."
            : null;
        if (clash is not null)
        {
            throw new InputException(clash);
        }
    }

    public static Schedule Temperatures(Problem problem, SearchParameters parameters, int threads)
    {
        var moveSize = MoveSize(problem, parameters);
        var piloted = parameters.InitialTemperature is null || parameters.FinalTemperature is null;
        var (smallestRise, largestRise) = piloted ? Pilot(problem, parameters, moveSize, threads) : default;
        var tunedLast = -smallestRise / PortableMath.Log(parameters.FinalAcceptance); // Eq. 4
        var first = parameters.InitialTemperature ?? Math.Max(-largestRise / PortableMath.Log(parameters.InitialAcceptance), parameters.FinalTemperature ?? 0); // Eq. 1
        var last = parameters.FinalTemperature ?? Math.Min(tunedLast, first);
        var steps = Steps(first, last, parameters.Cooling);

        var tunedLongest = LongestChain(problem.Count, parameters);
        var shortest = parameters.ChainLength ?? Math.Min(DefaultChainLength, tunedLongest);
        var growth = parameters.ChainGrowth ?? PortableMath.Exp(PortableMath.Log((double)tunedLongest / shortest) / Math.Max(steps, 1)); // Eq. 8
        var longest = parameters.ChainGrowth is null ? tunedLongest : parameters.MaxChainLength ?? int.MaxValue;

        var (levels, ends) = (new double[steps + 1], new long[steps + 1]);
        var (temperature, length, moves) = (first, (double)shortest, 0L);
        for (var stage = 0; stage <= steps; stage++)
        {
            (levels[stage], ends[stage]) = (temperature, moves += (long)Math.Round(length));
            (temperature, length) = (temperature * parameters.Cooling, Math.Min(length * growth, longest)); // Eq. 5–6
        }

        KeyValuePair<string, double>[] tuning = !piloted ? [] :
        [
            new("initial-acceptance", parameters.InitialAcceptance), new("final-acceptance", parameters.FinalAcceptance), new("pilot-runs", parameters.PilotRuns),
            new("pilot-initial-temperature", parameters.PilotInitialTemperature), new("pilot-final-temperature", parameters.PilotFinalTemperature),
            new("pilot-chain-length", parameters.PilotChainLength),
        ];
        return new Schedule(levels, ends, moveSize,
        [
            new("move-size", moveSize), new("initial-temperature", first), new("final-temperature", last), new("cooling", parameters.Cooling),
            new("chain-length", shortest), new("max-chain-length", parameters.ChainGrowth is null ? longest : Math.Max(shortest, ends[^1] - (steps > 0 ? ends[^2] : 0))),
            new("chain-growth", growth), new("exploration", parameters.Exploration), .. tuning,
        ]);
    }

    /// <summary>Alg. 7: the tolerance follows the temperature, and over the last stages falls faster by δ at each.</summary>
    public static Schedule Tolerances(Schedule temperatures, SearchParameters parameters)
    {
        var levels = (double[])temperatures.Levels.Clone();
        var factor = 1.0;
        for (var stage = (int)Math.Ceiling(parameters.ToleranceDecayStart * levels.Length); stage < levels.Length; stage++)
        {
            levels[stage] *= factor *= parameters.ToleranceDecay;
        }

        return temperatures with
        {
            Levels = levels,
            Parameters = [.. temperatures.Parameters, new("tolerance-decay", parameters.ToleranceDecay), new("tolerance-decay-start", parameters.ToleranceDecayStart)],
        };
    }

    // Eq. 7
    private static int Steps(double first, double last, double cooling) =>
        Math.Floor((PortableMath.Log(last) - PortableMath.Log(first)) / PortableMath.Log(cooling)) is <= MostTemperatures and var steps
            ? (int)steps
            : throw new InputException(string.Create(CultureInfo.InvariantCulture, $"--cooling {cooling} gives more than {MostTemperatures:N0} temperatures. Lower it, and lengthen the chains instead."));

    /// <summary>The smallest and largest deterioration, each averaged over pilot runs whose seeds are fixed.</summary>
    private static (double Smallest, double Largest) Pilot(Problem problem, SearchParameters parameters, double moveSize, int threads)
    {
        var rounding = 1e-14 * problem.Objective.Scale;
        var steps = Steps(parameters.PilotInitialTemperature, parameters.PilotFinalTemperature, PilotCooling);
        var rules = new PilotRule[parameters.PilotRuns];
        ComputeThreads.For(rules.Length, threads, run =>
        {
            var (random, rule, temperature) = (Rng.For(0, ~run), new PilotRule(rounding), parameters.PilotInitialTemperature);
            var start = new PortfolioRepair(problem).Random(ref random);
            var kernel = ChainKernels.For(problem.Model);
            kernel.Load(start.Assets, start.Weights, double.NegativeInfinity);
            for (var stage = 0; stage <= steps; stage++, temperature *= PilotCooling)
            {
                kernel.Run(ref rule, temperature, moveSize, parameters.PilotChainLength, ref random);
            }

            rules[run] = rule;
        });

        // No move ever costs anything where the limits leave one portfolio; any temperature then does.
        var useful = Array.FindAll(rules, rule => rule.LargestRise > rounding);
        return useful is [] ? (rounding, rounding) : (useful.Average(rule => rule.SmallestRise), useful.Average(rule => rule.LargestRise));
    }
}
