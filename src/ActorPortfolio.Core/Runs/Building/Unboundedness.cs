using ActorPortfolio.Modeling;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>
/// Refuses a ratio that cash or shorts make infinite. Without them that is a quirk of the data, and a result warns of
/// it instead.
/// </summary>
internal static class Unboundedness
{
    /// <summary>Cash alone has no risk, so its ratio is infinite if it earns more than the MARR.</summary>
    public static void RefuseCash(Model model, OptimizeOptions options)
    {
        var bounds = model.Bounds;
        var cash = model.Count - 1;

        // --l2 charges the weight of cash like any other, which keeps the ratio finite.
        var hasRisklessCash = model.Market.HasCash && options.L2 == 0;
        if (!hasRisklessCash || options.Cash is not { } rate || bounds.Budget <= 0)
        {
            return;
        }

        var onlyCash = new Portfolio([cash], [bounds.Budget], 0);
        var penalty = model.Objective.Penalty?.Of(onlyCash.Assets, onlyCash.Weights) ?? 0;
        if ((rate - options.Marr) * bounds.Budget > penalty && model.Allows(onlyCash))
        {
            throw new InputException(
                $"--objective {options.Objective} is unbounded: --cash {Percent.Of(rate)} earns more than --marr "
                + $"{Percent.Of(options.Marr)} with no risk. Give --marr {Percent.Of(rate)} or more, or use "
                + "--objective return with --max-risk.");
        }
    }

    /// <exception cref="InputException">The portfolio's ratio is infinite, with cash or shorts.</exception>
    public static void Refuse(Model model, OptimizeOptions options, Portfolio feasible)
    {
        if (!model.Objective.IsUnbounded(feasible.Cost) || (!options.AllowsShorts && options.Cash is null))
        {
            return;
        }

        var (holds, cure) = options.AllowsShorts
            ? ("with the shorts of --max-short or --bounds", "--covariance ledoit-wolf, a longer history, --max-assets")
            : ("with --cash", "a higher --marr, a longer history");
        var periods = model.Market.Summary.Periods;
        var isShortHistory = periods > 0 && periods <= model.Count;
        var why = isShortHistory ? $" {Phrases.Counted(periods, "period")} are too few for {model.Count} assets." : "";
        throw new InputException(
            $"--objective {options.Objective} is unbounded: {holds}, some portfolio earns more than the MARR with no "
            + $"risk in this data.{why} Use {cure}, or --objective return with --max-risk.");
    }
}
