using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>Which options go with which objectives and algorithms. Any other pair is refused by name.</summary>
internal static class Combinations
{
    /// <summary>The limits and costs that are given, under the names that messages call them.</summary>
    public static string[] Given(OptimizeOptions options) => NamesOf(
        ("--min-assets", options.MinAssets is not null),
        ("--max-assets", options.MaxAssets is not null),
        ("--min-weight", options.MinWeight > 0),
        ("--max-weight", options.MaxWeight is not null),
        ("--min-return", options.MinReturn is not null),
        ("--groups", options.Groups.Any(group => group.IsLimited(options.IsLeveraged))),
        ("--max-turnover", options.MaxTurnover is not null),
        ("--bounds", options.Bounds.Count > 0),
        ("--exposures", options.Exposures.Count > 0),
        ("--cash", options.Cash is not null),
        ("--max-short", options.MaxShort > 0),
        ("--net", options.Net != 1),
        ("--max-gross", options.MaxGross is not null),
        ("--max-risk", options.MaxRisk is not null),
        ("--max-tracking-error", options.MaxTrackingError is not null),
        ("--max-trades", options.MaxTrades is not null),
        ("--trade-penalty", options.TradePenalty > 0));

    /// <summary>
    /// Those that make a model more than plain, which a move of weight between two assets cannot keep.
    /// </summary>
    public static string[] BeyondPlain(OptimizeOptions options) => NamesOf(
        ("--max-short", options.MaxShort > 0),
        ("--net", options.Net != 1),
        ("a min in --bounds", options.Bounds.Any(own => own.Min is not (null or 0))),
        ("a count in --groups", options.Groups.Any(group => group.HasCounts)),
        ("--cash with a count of assets", options.Cash is not null && (options.MinAssets ?? options.MaxAssets) > 0),
        ("--max-risk", options.MaxRisk is not null),
        ("--max-tracking-error", options.MaxTrackingError is not null),
        ("--max-trades", options.MaxTrades is not null),
        ("--trade-penalty", options.TradePenalty > 0));

    /// <param name="options">With the objective's defaults filled in.</param>
    /// <exception cref="InputException">Two options do not go together.</exception>
    public static void Check(OptimizeOptions options)
    {
        var objective = ObjectiveTable.Find(options.Objective);
        var algorithm = AlgorithmTable.Find(options.Algorithm);
        var clashes = ClashesOfTeam(options, objective).Concat(Clashes(options, objective, algorithm));
        if (clashes.FirstOrDefault() is { } clash)
        {
            throw new InputException(clash);
        }
    }

    private static string[] NamesOf(params (string Name, bool IsGiven)[] options) =>
        [.. options.Where(option => option.IsGiven).Select(option => option.Name)];

    private static IEnumerable<string> ClashesOfTeam(OptimizeOptions options, ObjectiveDefinition objective)
    {
        if (options.Team.Count == 0)
        {
            yield break;
        }

        var replaced = NamesOf(
            ("--algorithm", options.Algorithm != AlgorithmTable.DefaultName),
            ("--chains", options.Chains is not null),
            ("--islands", options.Islands is not null));
        if (replaced is not [])
        {
            yield return "--team lists the members and their algorithms, so it does not take "
                + $"{string.Join(" or ", replaced)}. Keep one or the other.";
        }

        if (objective.IsRule)
        {
            yield return $"--objective {objective.Name} needs no search, so it does not take --team. Leave that out.";
        }

        var ofPaper = Array.Find(MemberPlan.OfTeam(options), member => !member.Algorithm.SearchesSets);
        if (ofPaper is not null && BeyondPlain(options) is [_, ..] beyond)
        {
            yield return $"The {ofPaper.Search.Name} member of --team moves weight between long holdings, and cannot "
                + $"keep {string.Join(", ", beyond)}. Use only memetic members.";
        }
    }

    private static IEnumerable<string> Clashes(
        OptimizeOptions options, ObjectiveDefinition objective, AlgorithmDefinition algorithm)
    {
        var chosen = $"--objective {objective.Name}";
        if (objective.IsRule && Given(options) is [_, ..] limits)
        {
            yield return $"{chosen} sets every weight by its own rule, so it cannot keep {string.Join(", ", limits)}. "
                + "Leave that out, or use --objective variance, which takes every limit.";
        }

        if (objective.IsRule && !algorithm.SolvesConvexAlone)
        {
            yield return $"{chosen} needs no search, so it does not take --algorithm {algorithm.Name}. Leave that out.";
        }

        if (options.RiskBudgets is not null && !objective.TakesRiskBudgets)
        {
            yield return $"--risk-budgets has no part in {chosen}. Leave it out, or use --objective risk-parity.";
        }

        if (options.L2 > 0 && !objective.TakesL2)
        {
            yield return $"--l2 adds to the variance in an objective, and {chosen} has none. Leave it out, or use "
                + $"one of {string.Join(", ", ObjectiveTable.NamesOf(other => other.TakesL2))}.";
        }

        if ((options.Shrinkage > 0 || options.AutoShrinkage) && !ObjectiveTable.Tracks(objective.Name))
        {
            yield return $"--shrinkage belongs to --objective tracking, and has no part in {chosen}. Leave it out; "
                + "--covariance single-index or nonlinear shrinks the covariance.";
        }

        if (options is { Shrinkage: not null, AutoShrinkage: true })
        {
            yield return "Shrinkage gives the share that AutoShrinkage would choose. Set one of the two.";
        }

        if (options.TradePenalty > 0 && !objective.TakesTradePenalty)
        {
            yield return $"{chosen} also counts a return above the MARR as a miss, so --trade-penalty would reward "
                + "trading there. Use --objective gilli, or --max-turnover in place of the penalty.";
        }

        if (!algorithm.SearchesSets && BeyondPlain(options) is [_, ..] beyond)
        {
            yield return $"--algorithm {algorithm.Name} moves weight between long holdings, and cannot keep "
                + $"{string.Join(", ", beyond)}. Use auto, exact or memetic.";
        }

        var needHoldings = Given(options).Intersect(["--max-turnover", "--max-trades", "--trade-penalty"]);
        if (options.Holdings is null && needHoldings.FirstOrDefault() is { } trading)
        {
            yield return $"{trading} needs the portfolio that you hold now. Give it with --holdings FILE.";
        }

        var wholes = NamesOf(("--max-weight", options.MaxWeight > 1), ("--max-turnover", options.MaxTurnover > 1));
        var isLeveraged = options.IsLeveraged || options.Holdings?.HasShorts == true;
        if (!isLeveraged && wholes is [var whole, ..])
        {
            yield return $"{whole} takes a share from 0% to 100%. More needs --max-short, or a --net above 100%.";
        }
    }
}
