using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>
/// Turns the assets' own ranges and the options on counts into bounds, refusing the clashes that adding up shows. Cash
/// is in no count.
/// </summary>
internal sealed class MandateBounds
{
    private readonly Market universe;
    private readonly OptimizeOptions options;
    private readonly AssetRange[] ranges;
    private readonly int[] counted;

    // The fewest assets whose caps reach the budget.
    private readonly int needed;
    private bool hasToken;

    private MandateBounds(Market universe, OptimizeOptions options, AssetRange[] ranges)
    {
        this.universe = universe;
        this.options = options;
        this.ranges = [.. ranges];
        counted = [.. Enumerable.Range(0, universe.Count).Where(asset => !universe.IsCash(asset))];
        var carried = CashCap;
        foreach (var cap in LargestCaps().TakeWhile(_ => carried < Net - Tolerances.Dust))
        {
            carried += cap;
            needed++;
        }
    }

    private double Net => options.Net;

    private double CashCap => universe.HasCash ? ranges[^1].Cap : 0;

    private string Budget => options.Net == 1 ? "100%" : $"--net {Percent.Of(Net)}";

    /// <param name="universe">The assets that may be held.</param>
    /// <param name="options">The user's options, with the objective's defaults filled in.</param>
    /// <param name="ranges">Each asset's.</param>
    /// <param name="held">The present weights by name, of assets outside the universe too.</param>
    /// <param name="note">Ends the message about a clash.</param>
    public static Bounds Build(
        Market universe,
        OptimizeOptions options,
        AssetRange[] ranges,
        IReadOnlyDictionary<string, double>? held,
        string note)
    {
        var builder = new MandateBounds(universe, options, ranges);
        CountLimit[] counts = [.. builder.OfHoldings(), .. builder.OfGroups(), .. builder.OfTrades(held)];
        foreach (var limit in counts.Where(limit => limit.Least > 0))
        {
            builder.GiveTokenBuyIns(limit.Members);
        }

        if (builder.Clashes().Concat(counts.SelectMany(builder.Clashes)).FirstOrDefault() is { } clash)
        {
            throw new InputException(clash + note);
        }

        return builder.ToBounds(counts, held);
    }

    private IEnumerable<double> LargestCaps() => counted.Select(asset => ranges[asset].Cap).OrderDescending();

    private IEnumerable<CountLimit> OfHoldings()
    {
        var least = options.MinAssets > needed ? options.MinAssets.Value : 0;
        var most = options.MaxAssets ?? int.MaxValue;
        if (least > 0 || most < counted.Length)
        {
            yield return new CountLimit("the number of assets", counted, least, most);
        }
    }

    private IEnumerable<CountLimit> OfGroups()
    {
        AssetNames? names = null;
        foreach (var group in options.Groups.Where(group => group.HasCounts))
        {
            names ??= new AssetNames(universe);
            var named = group.Assets.Select(name => names.IndexOf(name, "--groups"));
            int[] members = [.. named.Intersect(counted).Order()];
            var name = $"the count of group '{group.Name}'";
            yield return new CountLimit(name, members, group.MinAssets ?? 0, group.MaxAssets ?? int.MaxValue)
            {
                Kind = CountKind.Group,
            };
        }
    }

    private IEnumerable<CountLimit> OfTrades(IReadOnlyDictionary<string, double>? held)
    {
        if (options.MaxTrades is not { } most || held is null)
        {
            yield break;
        }

        var heldNames = held.Where(pair => Math.Abs(pair.Value) > Tolerances.Dust).Select(pair => pair.Key);
        var closed = heldNames.Except(universe.Assets).Count();
        if (most - closed < counted.Length)
        {
            yield return new CountLimit("--max-trades", counted, 0, most - closed)
            {
                Kind = CountKind.Trades,
                Offset = closed,
            };
        }
    }

    private void GiveTokenBuyIns(int[] assets)
    {
        foreach (var asset in assets.Where(asset => ranges[asset] is { BuyIn: 0, MustBeHeld: false }))
        {
            var (floor, cap, _) = ranges[asset];
            var token = Math.Min(BoundsBuilder.TokenWeight, Math.Max(cap, -floor));
            ranges[asset] = new AssetRange(floor, cap, token).Tight();
            hasToken = true;
        }
    }

    private IEnumerable<string> Clashes()
    {
        var floors = ranges.Sum(range => range.Floor);
        if (Net <= 0 && !options.AllowsShorts)
        {
            yield return $"{Budget} needs short positions. Allow them with --max-short, such as --max-short 10%.";
        }

        if (floors > Net + Tolerances.Dust)
        {
            var source = options.Bounds.Count > 0 ? "The minimums of --bounds" : "At --max-short, the weights";
            yield return $"{source} add up to {Percent.Of(floors)}, above {Budget}. "
                + $"Lower them by {Percent.AtLeast(floors - Net)} in all.";
        }

        var limited = options.MaxAssets < counted.Length ? options.MaxAssets.Value : counted.Length;
        var caps = CashCap + LargestCaps().Take(limited).Sum();
        if (caps < Net - Tolerances.Dust)
        {
            var source = options.Bounds.Count > 0 ? "the maximums of --bounds and --max-weight" : "--max-weight";
            var moreAssets = LargestCaps().Sum() + CashCap >= Net ? $", or --max-assets to {needed}" : "";
            yield return $"Under {source}, {Phrases.Counted(limited, "asset")} can add up to {Percent.Of(caps)} at "
                + $"most, short of {Budget}. Raise the maximums by {Percent.AtLeast(Net - caps)} in all{moreAssets}.";
        }

        // What must be long and what must be short, each made up to the net by the other side.
        var longs = ranges.Sum(range => Math.Max(range.Floor, 0));
        var shorts = ranges.Sum(range => Math.Max(-range.Cap, 0));
        var leastGross = Math.Max((2 * longs) - Net, (2 * shorts) + Net);
        if (options.MaxGross < leastGross - Tolerances.Dust)
        {
            yield return BoundsBuilder.GrossTooSmall(options.MaxGross.Value, leastGross);
        }

        if (options.MinAssets > options.MaxAssets)
        {
            yield return BoundsBuilder.CountsCross(options);
        }
    }

    private IEnumerable<string> Clashes(CountLimit limit)
    {
        var (name, members, least, most) = limit;
        var isGlobal = limit.Kind == CountKind.Holdings;
        var forced = members.Count(asset => ranges[asset].MustBeHeld);
        if (limit.Kind == CountKind.Trades)
        {
            if (most < 0)
            {
                yield return $"--max-trades {options.MaxTrades} is too small: {Phrases.Counted(limit.Offset, "asset")} "
                    + $"of --holdings may not be held any more. Raise it to at least {limit.Offset + 1}.";
            }

            yield break;
        }

        if (least < 0 || most < least)
        {
            yield return $"The least of {name}, {least}, must be from 0 up to its most. Correct it.";
        }

        if (least > members.Length)
        {
            yield return $"{(isGlobal ? "--min-assets" : $"In --groups, {name}")} asks for {least} assets, but only "
                + $"{members.Length} may be held. Lower it to {members.Length} or less.";
        }

        if (forced > most)
        {
            yield return $"--bounds makes the portfolio hold {forced} assets, but {(isGlobal ? "--max-assets" : name)} "
                + $"allows {most}. Raise that to {forced}, or remove some minimums.";
        }
    }

    private Bounds ToBounds(CountLimit[] counts, IReadOnlyDictionary<string, double>? held)
    {
        var floors = Array.ConvertAll(ranges, range => range.Floor);
        var caps = Array.ConvertAll(ranges, range => range.Cap);
        var buyIns = Array.ConvertAll(ranges, range => range.BuyIn);
        var cash = universe.HasCash ? 1 : 0;
        var fewest = Math.Max(Math.Max(options.MinAssets ?? 1, needed), 1);
        var most = Math.Min(options.MaxAssets ?? counted.Length, counted.Length) + cash;
        if (Combinations.BeyondPlain(options) is [])
        {
            var total = 0.0;
            var affordable = buyIns.Order().TakeWhile(buyIn => (total += buyIn) <= 1 + Tolerances.Dust).Count();
            if (affordable < fewest)
            {
                throw new InputException(
                    $"The portfolio needs {fewest} assets, but the {fewest} smallest buy-ins of --bounds and "
                    + $"--min-weight add up to {Percent.Of(buyIns.Order().Take(fewest).Sum())}, above 100%. "
                    + "Lower them.");
            }

            return new Bounds(buyIns, caps, fewest, Math.Min(most, affordable)) { HasTokenBuyIns = hasToken };
        }

        var kept = new double[ranges.Length];
        foreach (var asset in counts.Any(limit => limit.Kind == CountKind.Trades) ? counted : [])
        {
            var weight = held?.GetValueOrDefault(universe.Assets[asset]) ?? 0;
            kept[asset] = Math.Abs(weight) > Tolerances.Dust ? weight : 0;
        }

        var withAllShorts = Net - (2 * floors.Sum(floor => Math.Min(floor, 0)));
        var withAllLongs = (2 * caps.Sum(cap => Math.Max(cap, 0))) - Net;
        return new Bounds(buyIns, caps, Math.Min(fewest, most), most)
        {
            Floors = floors,
            Budget = Net,
            MostGross = Math.Min(withAllShorts, withAllLongs),
            Stances = new StanceRules(floors, caps, buyIns, kept, counts),
            HasTokenBuyIns = hasToken,
        };
    }
}
