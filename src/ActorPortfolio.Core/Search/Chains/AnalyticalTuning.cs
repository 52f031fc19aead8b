using ActorPortfolio.Numerics;
using static System.FormattableString;

namespace ActorPortfolio.Search.Chains;

/// <summary>The schedules of SAIPO and TAIPO by the paper's Eq. 1–12. What the user has not set is tuned.</summary>
internal static class AnalyticalTuning
{
    /// <summary>Eq. 12 grows with the square of the market, but longer chains than this gain next to nothing.</summary>
    private const int LongestTunedChain = 50_000;

    private const int DefaultChainLength = 100;
    private const int MostTemperatures = 10_000_000;
    private const double PilotCooling = 0.95;
    private const double SmallMove = 0.001;
    private const double LargeMove = 0.003;

    /// <summary>
    /// A thousandth ends within about 1e-5 of a convex optimum. Under a limit on holdings the weights are larger, and
    /// an asset must shrink to its floor to make room for another, so a larger move finds the best set more often.
    /// </summary>
    public static double MoveSize(Problem problem, SearchParameters parameters)
    {
        var bounds = problem.Bounds;
        var tuned = bounds.IsConvex ? SmallMove : Math.Clamp(0.03 / bounds.MaxAssets, SmallMove, LargeMove);
        return parameters.MoveSize ?? tuned;
    }

    /// <summary>Eq. 10–12: the moves that try any one of the n(n − 1) neighbours with the wanted probability.</summary>
    public static int LongestChain(int assets, SearchParameters parameters)
    {
        if (parameters.MaxChainLength is { } given)
        {
            return given;
        }

        var moves = Math.Ceiling(-PortableMath.Log(1 - parameters.Exploration) * assets * (assets - 1));
        return Math.Max(parameters.ChainLength ?? DefaultChainLength, (int)Math.Min(moves, LongestTunedChain));
    }

    /// <summary>Refuses, without any pilot run, the settings that no tuning could save.</summary>
    public static void Check(SearchParameters parameters)
    {
        if (parameters.InitialTemperature < parameters.FinalTemperature)
        {
            throw new InputException(
                "--initial-temperature is below --final-temperature. A chain cools, so swap them.");
        }

        if (parameters.PilotInitialTemperature < parameters.PilotFinalTemperature)
        {
            throw new InputException(
                "--pilot-initial-temperature is below --pilot-final-temperature. A chain cools, so swap them.");
        }

        if (parameters.ChainLength > parameters.MaxChainLength)
        {
            throw new InputException(
                "--chain-length is above --max-chain-length. Chains grow as they cool, so swap them.");
        }
    }

    public static Schedule Temperatures(Problem problem, SearchParameters parameters, int threads)
    {
        var moveSize = MoveSize(problem, parameters);
        var (first, last) = TemperatureRange(problem, parameters, moveSize, threads);
        var steps = Steps(first, last, parameters.Cooling);
        var (shortest, longest, growth) = ChainLengths(problem.Count, parameters, steps);

        var levels = new double[steps + 1];
        var ends = new long[steps + 1];
        var temperature = first;
        double length = shortest;
        var stageMoves = 0L;
        var moves = 0L;
        for (var stage = 0; stage <= steps; stage++)
        {
            stageMoves = (long)Math.Round(length);
            moves += stageMoves;
            levels[stage] = temperature;
            ends[stage] = moves;
            temperature *= parameters.Cooling; // Eq. 5
            length = Math.Min(length * growth, longest); // Eq. 6
        }

        // A given growth may have no cap, so the length that it reached is reported.
        var reportedLongest = parameters.ChainGrowth is null ? longest : Math.Max(shortest, stageMoves);
        KeyValuePair<string, double>[] used =
        [
            new("move-size", moveSize),
            new("initial-temperature", first),
            new("final-temperature", last),
            new("cooling", parameters.Cooling),
            new("chain-length", shortest),
            new("max-chain-length", reportedLongest),
            new("chain-growth", growth),
            new("exploration", parameters.Exploration),
        ];
        return new Schedule(levels, ends, moveSize, NeedsPilot(parameters) ? [.. used, .. OfPilot(parameters)] : used);
    }

    /// <summary>Alg. 7: the tolerance follows the temperature, and in the last stages falls faster by δ each.</summary>
    public static Schedule Tolerances(Schedule temperatures, SearchParameters parameters)
    {
        var levels = (double[])temperatures.Levels.Clone();
        var factor = 1.0;
        var firstDecayed = (int)Math.Ceiling(parameters.ToleranceDecayStart * levels.Length);
        for (var stage = firstDecayed; stage < levels.Length; stage++)
        {
            factor *= parameters.ToleranceDecay;
            levels[stage] *= factor;
        }

        return temperatures with
        {
            Levels = levels,
            Parameters =
            [
                .. temperatures.Parameters,
                new("tolerance-decay", parameters.ToleranceDecay),
                new("tolerance-decay-start", parameters.ToleranceDecayStart),
            ],
        };
    }

    private static bool NeedsPilot(SearchParameters parameters) =>
        parameters.InitialTemperature is null || parameters.FinalTemperature is null;

    private static KeyValuePair<string, double>[] OfPilot(SearchParameters parameters) =>
    [
        new("initial-acceptance", parameters.InitialAcceptance),
        new("final-acceptance", parameters.FinalAcceptance),
        new("pilot-runs", parameters.PilotRuns),
        new("pilot-initial-temperature", parameters.PilotInitialTemperature),
        new("pilot-final-temperature", parameters.PilotFinalTemperature),
        new("pilot-chain-length", parameters.PilotChainLength),
    ];

    /// <summary>A tuned end of the range never passes the other end.</summary>
    private static (double First, double Last) TemperatureRange(
        Problem problem, SearchParameters parameters, double moveSize, int threads)
    {
        var rises = NeedsPilot(parameters) ? Pilot(problem, parameters, moveSize, threads) : default;
        var tunedFirst = -rises.Largest / PortableMath.Log(parameters.InitialAcceptance); // Eq. 1
        var tunedLast = -rises.Smallest / PortableMath.Log(parameters.FinalAcceptance); // Eq. 4
        var first = parameters.InitialTemperature ?? Math.Max(tunedFirst, parameters.FinalTemperature ?? 0);
        var last = parameters.FinalTemperature ?? Math.Min(tunedLast, first);
        return (first, last);
    }

    private static (int Shortest, int Longest, double Growth) ChainLengths(
        int assets, SearchParameters parameters, int steps)
    {
        var longest = LongestChain(assets, parameters);
        var shortest = parameters.ChainLength ?? Math.Min(DefaultChainLength, longest);
        if (parameters.ChainGrowth is { } given)
        {
            return (shortest, parameters.MaxChainLength ?? int.MaxValue, given);
        }

        var growth = PortableMath.Exp(PortableMath.Log((double)longest / shortest) / Math.Max(steps, 1)); // Eq. 8
        return (shortest, longest, growth);
    }

    /// <summary>Eq. 7: how often the temperature is lowered.</summary>
    private static int Steps(double first, double last, double cooling)
    {
        var steps = Math.Floor((PortableMath.Log(last) - PortableMath.Log(first)) / PortableMath.Log(cooling));
        if (steps <= MostTemperatures)
        {
            return (int)steps;
        }

        throw new InputException(
            Invariant($"--cooling {cooling} gives more than {MostTemperatures:N0} temperatures. ")
            + "Lower it, and lengthen the chains instead.");
    }

    /// <summary>The smallest and largest deterioration, each averaged over pilot runs whose seeds are fixed.</summary>
    private static (double Smallest, double Largest) Pilot(
        Problem problem, SearchParameters parameters, double moveSize, int threads)
    {
        var rounding = 1e-14 * problem.Objective.Scale;
        var steps = Steps(parameters.PilotInitialTemperature, parameters.PilotFinalTemperature, PilotCooling);
        var rules = new PilotRule[parameters.PilotRuns];
        ComputeThreads.For(rules.Length, threads, run =>
        {
            var random = Rng.For(0, ~run);
            var rule = new PilotRule(rounding);
            var start = new PortfolioRepair(problem).Random(ref random);
            var kernel = ChainKernels.For(problem.Model);
            kernel.Load(start.Assets, start.Weights, double.NegativeInfinity);
            var temperature = parameters.PilotInitialTemperature;
            for (var stage = 0; stage <= steps; stage++)
            {
                kernel.RunInTurns(ref rule, temperature, moveSize, parameters.PilotChainLength, ref random);
                temperature *= PilotCooling;
            }

            rules[run] = rule;
        });

        // No move ever costs anything where the limits leave one portfolio; any temperature then does.
        var useful = Array.FindAll(rules, rule => rule.LargestRise > rounding);
        if (useful.Length == 0)
        {
            return (rounding, rounding);
        }

        return (useful.Average(rule => rule.SmallestRise), useful.Average(rule => rule.LargestRise));
    }
}
