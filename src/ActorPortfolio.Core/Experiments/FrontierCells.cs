using System.Globalization;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>The cells of a frontier's plan, one for each point.</summary>
internal static class FrontierCells
{
    /// <summary>The cells for the options of <c>frontier</c>, as typed.</summary>
    /// <exception cref="InputException">An option does not suit the spacing.</exception>
    public static ExperimentCell[] For(IReadOnlyList<KeyValuePair<string, string>> options)
    {
        var settings = Settings.Parse(options);
        var hasObjective = options.Any(option => option.Key == "objective");
        var objective = hasObjective ? settings.Optimize.Objective : ObjectiveTable.DefaultRiskName;
        if (hasObjective && settings.Spacing == Spacing.Lambda)
        {
            throw new InputException(
                "--spacing lambda, the default, weighs variance against return and does not take --objective. "
                + $"Add --spacing return or --spacing risk, which take {RiskNames()}.");
        }

        RequireRisk(objective);
        if (options.Any(option => option.Key == "confidence") && !ObjectiveTable.Find(objective).TakesConfidence)
        {
            var takers = string.Join(" or ", ObjectiveTable.NamesOf(other => other.TakesConfidence));
            throw new InputException(
                $"--confidence has no effect on a frontier of {objective}. "
                + $"Remove it, or use --objective {takers} with --spacing return or --spacing risk.");
        }

        if (settings.Spacing == Spacing.Lambda)
        {
            return For(settings.Points);
        }

        // The cells are alike: a point's place follows from its number, once the frontier's ends are known.
        return [.. Enumerable.Repeat(new ExperimentCell([new("objective", objective)]), settings.Points)];
    }

    /// <summary>A cell for each λ, evenly spaced from 0 (the highest return) to 1 (the least variance).</summary>
    public static ExperimentCell[] For(int points) =>
        [.. Enumerable.Range(0, points).Select(point => CellAt(ShareOf(point, points)))];

    /// <summary>How far along the frontier a point is, from 0 to 1. Where points are spaced in λ, it is λ.</summary>
    public static double ShareOf(int point, int points) => (double)point / (points - 1);

    /// <exception cref="InputException">The objective is no risk.</exception>
    public static void RequireRisk(string objective)
    {
        if (!ObjectiveTable.Find(objective).IsRisk)
        {
            throw new InputException(
                $"--objective {objective} is no measure of risk, so it has no frontier. Use one of {RiskNames()}.");
        }
    }

    private static string RiskNames() => string.Join(", ", ObjectiveTable.NamesOf(objective => objective.IsRisk));

    private static ExperimentCell CellAt(double lambda)
    {
        var text = lambda.ToString(CultureInfo.InvariantCulture);
        return new ExperimentCell([new("objective", ObjectiveTable.FrontierName), new("lambda", text)]);
    }
}
