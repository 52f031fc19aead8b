using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Validation;
using static System.FormattableString;

namespace ActorPortfolio.Experiments;

/// <summary>
/// Refuses a plan that no experiment file or command would have produced. Clients and nodes apply the same checks, and
/// then <see cref="IRunSource.Validate"/>, which tries each cell on the market.
/// </summary>
internal static class PlanValidator
{
    private const int LongestName = 200;
    private const int HashDigits = 64;

    /// <exception cref="InputException">The plan or the data is unsound, or they do not belong together.</exception>
    public static void Validate(ExperimentPlan plan, MarketData data)
    {
        Validate(plan);
        data.Validate();
        if (data.ComputeHash() != plan.DataHash)
        {
            throw new InputException("The data is not the data that the experiment was planned on. Submit it again.");
        }
    }

    /// <summary>All the checks that need no data.</summary>
    /// <exception cref="InputException">The plan is unsound.</exception>
    public static void Validate(ExperimentPlan plan)
    {
        CheckName(plan.Name);
        var hasRuns = plan.Repetitions >= 1 && plan.Cells.Count > 0 && plan.Cells.All(cell => cell.Windows >= 1);
        if (!Enum.IsDefined(plan.Kind) || !hasRuns)
        {
            throw new InputException("An experiment needs a known kind, and at least one cell, repetition and window.");
        }

        if (plan.DataHash.Length != HashDigits || !plan.DataHash.All(char.IsAsciiHexDigitLower))
        {
            throw new InputException("The experiment does not name its data by a SHA-256 hash. Submit it again.");
        }

        CheckRunCount(plan.Cells.Sum(cell => (double)cell.Windows) * plan.Repetitions);
        CheckOptions(plan.Options, plan.Kind, inCell: false);
        List<Settings> examples = [];
        foreach (var cell in CellsWithEveryValue(plan))
        {
            Turns.Offer();
            CheckOptions(plan.Cells[cell].Options, plan.Kind, inCell: true);
            examples.Add(plan.SettingsOf(cell));
        }

        var hasBacktest = examples.Exists(settings => settings.WalksForward);
        if (examples.Exists(settings => settings is { Cost: > 0, Budget: null }) && !hasBacktest)
        {
            throw new InputException("'cost' is paid only in a backtest. Add 'window' and 'step', or remove it.");
        }

        BacktestCells.RefuseIdleBorrowCost(examples);
        CrossValidation.Check(examples);
        Estimation.RefuseIdleParameters(examples.ConvertAll(settings => settings.Market));
        CheckSpacing(plan, hasBacktest);
    }

    /// <param name="runs">A double, which the product of a large grid does not overflow.</param>
    /// <param name="qualifier">Goes before the number in the message.</param>
    public static void CheckRunCount(double runs, string qualifier = "")
    {
        if (runs > ExperimentPlan.MostRuns)
        {
            throw new InputException(
                Invariant($"The experiment has {qualifier}{runs:N0} runs, ")
                + Invariant($"and the most is {ExperimentPlan.MostRuns:N0}. ")
                + "Use fewer repetitions or a smaller grid, or split it.");
        }
    }

    /// <summary>Refuses an option that would have no effect where it stands.</summary>
    public static void CheckPlace(OptionDefinition option, ExperimentKind kind, bool inCell)
    {
        var reason = option switch
        {
            { Name: "seed" } =>
                "cannot differ between cells, which share each repetition's seed. "
                + "Set \"seed\" and \"repetitions\" at the top of the file.",
            { Group: OptionGroup.Reading } when inCell =>
                "cannot differ between cells, since the files are read once. Put it under \"options\".",
            { Group: OptionGroup.Orders } when kind != ExperimentKind.Portfolio =>
                "belongs to the orders of 'optimize', and an experiment makes none. Remove it.",
            { Group: OptionGroup.Frontier } when kind != ExperimentKind.Frontier || inCell =>
                "belongs to 'frontier'. In an experiment, use the objective mean-variance with a grid of lambda.",
            { Group: OptionGroup.Validation } when kind != ExperimentKind.Study =>
                "belongs to 'optimize' and to experiments. Remove it.",
            _ => null,
        };
        if (reason is not null)
        {
            throw new InputException($"'{option.Name}' {reason}");
        }
    }

    private static IEnumerable<int> CellsWithEveryValue(ExperimentPlan plan)
    {
        if (plan.Cells is not GridCells grid)
        {
            return Enumerable.Range(0, plan.Cells.Count);
        }

        // An axis whose first value is null would hide from the others that it is there twice.
        CheckOptions([.. grid.Axes.Select(axis => KeyValuePair.Create(axis.Option, ""))], plan.Kind, inCell: true);
        return grid.Axes.SelectMany(axis => grid.Across(option => option == axis.Option));
    }

    /// <summary>Points that are spaced in return or risk share their two ends, so they must share a problem.</summary>
    private static void CheckSpacing(ExperimentPlan plan, bool hasBacktest)
    {
        var settings = plan.SettingsOf(0);
        if (settings.Spacing == Spacing.Lambda)
        {
            return;
        }

        FrontierCells.RequireRisk(settings.Optimize.Objective);
        var areAlike = plan.Cells.All(cell => cell.Options.SequenceEqual(plan.Cells[0].Options));
        if (!areAlike || plan.Cells.Count < 2 || plan.Repetitions > 1 || hasBacktest)
        {
            throw new InputException(
                "A frontier with 'spacing' needs two or more cells that are alike, one repetition and no backtest. "
                + "Submit it with 'frontier'.");
        }
    }

    private static void CheckName(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
        {
            throw new InputException(
                Invariant($"An experiment's name must be one line of 1 to {LongestName} characters."));
        }
    }

    private static void CheckOptions(
        IReadOnlyList<KeyValuePair<string, string>> options, ExperimentKind kind, bool inCell)
    {
        var seen = new HashSet<string>();
        foreach (var (name, _) in options)
        {
            var option = OptionTable.Find(name);
            CheckPlace(option, kind, inCell);
            if (!seen.Add(option.Name))
            {
                throw new InputException($"'{option.Name}' is given twice. Keep one of them.");
            }
        }
    }
}
