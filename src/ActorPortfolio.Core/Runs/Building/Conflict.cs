using System.Globalization;
using ActorPortfolio.Modeling;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Says which limits leave no portfolio, by lifting one at a time, and what figure would do.</summary>
internal static class Conflict
{
    // Turnover and gross weight are told in hundredths of a percent, so that the figure shown is itself enough.
    private const double Steps = 10_000;

    /// <param name="whole">The model with its floors on return, which a figure allows for if it can.</param>
    /// <param name="model">The model without them, which is impossible too.</param>
    public static string Explain(Model whole, Model model)
    {
        var suspects = SuspectsOf(model).ToList();
        foreach (var suspect in suspects.Where(suspect => suspect.IsOption))
        {
            if ((CureOf(suspect, whole) ?? CureOf(suspect, model)) is { } cure)
            {
                return cure;
            }
        }

        // A limit without which the rest is still impossible is not at fault.
        var rest = model;
        List<Suspect> atFault = [];
        foreach (var suspect in suspects)
        {
            var lifted = suspect.Lift(rest);
            if (FeasibilitySearch.Any(lifted).IsImpossible)
            {
                rest = lifted;
            }
            else
            {
                atFault.Add(suspect);
            }
        }

        if (atFault is [])
        {
            return $"No weights add up to {Percent.Of(model.Bounds.Budget)} within their maximums, their buy-ins and "
                + "the number of assets. Widen --bounds, --min-weight, --max-weight or --max-assets.";
        }

        var cures = atFault.Select(suspect => CureOf(suspect, model)).Concat(atFault.Select(one => CureOf(one, rest)));
        return $"No portfolio can meet the limits of {string.Join(", ", atFault.Select(suspect => suspect.Title))} "
            + "together with the weights that are allowed. "
            + (cures.FirstOrDefault(cure => cure is not null) ?? "Loosen one of them.");
    }

    /// <summary>
    /// What the search found of the caps on risk, where it could prove nothing; null if they are not why.
    /// </summary>
    public static string? OfCaps(Model model) =>
        model.RiskCaps.Select(cap => CureOf(Of(cap), model)).FirstOrDefault(cure => cure is not null);

    private static string? CureOf(Suspect suspect, Model model)
    {
        var lifted = suspect.Lift(model);
        return FeasibilitySearch.Any(lifted).Found is { } feasible ? suspect.Cure(lifted, feasible) : null;
    }

    private static IEnumerable<Suspect> SuspectsOf(Model model) =>
    [
        .. model.RiskCaps.Select(Of),
        .. model.Limits.Select(Of),
        .. (model.Bounds.Stances?.Counts ?? []).Where(limit => limit.Kind != CountKind.Holdings).Select(Of),
    ];

    private static Suspect Of(RiskCap cap) => new(
        cap.Name,
        IsOption: true,
        model => model.With(Array.FindAll(model.RiskCaps, other => other.Name != cap.Name)),
        (rest, feasible) => LeastRisk(cap, rest, feasible));

    private static Suspect Of(Row row) => new(
        row.Title,
        IsOption: row.IsKinked,
        model => model.Without(row),
        (rest, feasible) => row.IsKinked ? EnoughRoom(row, rest, feasible) : Reach(row, rest, feasible));

    private static Suspect Of(CountLimit limit) => new(
        limit.Name,
        IsOption: limit.Kind == CountKind.Trades,
        model => WithCounts(model, counts => counts.Where(other => !ReferenceEquals(other, limit))),
        (rest, feasible) => EnoughCount(limit, rest, feasible));

    private static Model WithCounts(Model model, Func<CountLimit[], IEnumerable<CountLimit>> change) =>
        model.Bounds.Stances is { } rules
            ? model.With(model.Bounds with { Stances = rules.WithCounts([.. change(rules.Counts)]) })
            : model;

    private static string? LeastRisk(RiskCap cap, Model rest, Portfolio feasible)
    {
        var safest = FeasibilitySearch.Safest(rest, cap.Risk, feasible);
        var (assets, weights, _) = safest.Found ?? feasible;
        var least = Math.Sqrt(cap.Risk.Of(assets, weights));
        return least <= cap.Most
            ? null
            : $"{cap.Name} {Percent.Of(cap.Most)} cannot be reached: the least under the other limits is "
            + $"{Percent.AtLeast(least)}{safest.Scope}. Ask for that or more, or loosen the limits.";
    }

    private static string EnoughRoom(Row row, Model rest, Portfolio feasible)
    {
        var given = row.FigureOf(row.Most);
        var used = row.FigureOf(rest.WithLimits([row]).Total(row, feasible.Assets, feasible.Weights));
        var (steps, _) = Least(
            tooSmall: (int)(given * Steps),
            (int)Math.Ceiling(used * Steps),
            feasible,
            tried => rest.WithLimits([.. rest.Limits, row.UpTo(tried / Steps)]));
        var (near, figure) = row.Kind == RowKind.Turnover
            ? ("that near to --holdings", "turnover")
            : ("with so little in shorts", "gross weight");
        return $"{row.Name} {Percent.Of(given)} is too small: no portfolio {near} meets the other limits. "
            + $"A {figure} of {Percent.Of(steps / Steps)} does. Raise it, or loosen the limits.";
    }

    private static string EnoughCount(CountLimit limit, Model rest, Portfolio feasible)
    {
        var most = Math.Min(limit.Most, limit.Members.Length);
        var (_, found) = Least(
            tooSmall: 0,
            limit.Breach(CountIn(feasible)),
            feasible,
            by => WithCounts(rest, counts => [.. counts, limit with { Least = limit.Least - by, Most = most + by }]));
        var count = CountIn(found) + limit.Offset;
        return limit.Kind == CountKind.Trades
            ? $"--max-trades {limit.Most + limit.Offset} is too small: no portfolio with so few trades meets the other "
            + $"limits. One with {count} does. Raise it, or loosen the limits."
            : $"Under the others, {limit.Name} can be {count}. Allow that, or loosen them.";

        int CountIn(Portfolio portfolio) =>
            rest.Bounds.Stances is { } rules ? rules.Count(limit, rules.Of(portfolio)) : 0;
    }

    /// <summary>Bisects for the least whole number at which a model has a portfolio.</summary>
    private static (int Enough, Portfolio Found) Least(int tooSmall, int enough, Portfolio found, Func<int, Model> at)
    {
        while (enough - tooSmall > 1)
        {
            var middle = (tooSmall + enough) / 2;
            var finding = FeasibilitySearch.Any(at(middle));
            if (finding.Found is not null)
            {
                (enough, found) = (middle, finding.Found);
            }
            else if (finding.IsProved)
            {
                tooSmall = middle;
            }
            else
            {
                break;
            }
        }

        return (enough, found);
    }

    /// <summary>How near to a row the other limits let its total come; null if they leave it on both sides.</summary>
    private static string? Reach(Row row, Model rest, Portfolio feasible)
    {
        var isBelow = rest.Total(row, feasible.Assets, feasible.Weights) < row.Least;
        var towards = isBelow ? row.Slopes : Array.ConvertAll(row.Slopes, slope => -slope);
        var nearest = FeasibilitySearch.Richest(rest, towards, feasible);
        var (assets, weights, _) = nearest.Found ?? feasible;
        var total = rest.Total(row, assets, weights);
        if (isBelow ? total >= row.Least : total <= row.Most)
        {
            return null;
        }

        // Rounded towards the figures that can be reached, in whole numbers, which have no negative zero.
        var millionths = row.FigureOf(total) * 1e6;
        var figure = (long)(isBelow ? Math.Floor(millionths + 1e-6) : Math.Ceiling(millionths - 1e-6)) / 1e6;
        var shown = row.Kind == RowKind.Group ? Percent.Of(figure) : figure.ToString(CultureInfo.InvariantCulture);
        return $"Under the others, {row.Title} is at {(isBelow ? "most" : "least")} {shown}{nearest.Scope}. "
            + "Allow that, or loosen one of them.";
    }

    /// <param name="Title">What messages call the limit.</param>
    /// <param name="IsOption">Whether it is one figure on the command line, whose cure is a whole message.</param>
    /// <param name="Lift">A model without it.</param>
    /// <param name="Cure">The figure that would do, from such a model and a portfolio that meets that.</param>
    private sealed record Suspect(
        string Title, bool IsOption, Func<Model, Model> Lift, Func<Model, Portfolio, string?> Cure);
}
