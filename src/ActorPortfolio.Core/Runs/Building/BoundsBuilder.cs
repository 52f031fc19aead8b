using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Gives every asset the same buy-in and cap, refusing the clashes that counting shows.</summary>
internal sealed class BoundsBuilder
{
    /// <summary>Without some buy-in, a minimum count would be met by weights too small to buy or to print.</summary>
    public const double TokenWeight = 1e-4;

    private readonly OptimizeOptions options;
    private readonly int count;
    private readonly double cap;
    private readonly double buyIn;

    // The fewest assets that the cap needs, and the most that the buy-in allows.
    private readonly int needed;
    private readonly int allowed;

    private BoundsBuilder(int count, OptimizeOptions options)
    {
        this.options = options;
        this.count = count;
        cap = options.MaxWeight ?? 1;
        needed = Bounds.FewestAt(cap, 1);
        buyIn = options.MinWeight ?? 0;
        if (buyIn == 0 && options.MinAssets is { } fewest && fewest > needed)
        {
            buyIn = Math.Min(TokenWeight, 1.0 / fewest);
        }

        allowed = (int)Math.Min(Math.Floor((1 + Tolerances.Dust) / buyIn), int.MaxValue);
    }

    /// <param name="count">The number of assets that may be held.</param>
    /// <param name="options">The user's options, with the objective's defaults filled in.</param>
    /// <param name="note">Ends the message about a clash.</param>
    public static Bounds Build(int count, OptimizeOptions options, string note)
    {
        var builder = new BoundsBuilder(count, options);
        if (builder.Clashes().FirstOrDefault() is { } clash)
        {
            throw new InputException(clash + note);
        }

        var minAssets = Math.Max(options.MinAssets ?? 1, builder.needed);
        var maxAssets = Math.Min(Math.Min(options.MaxAssets ?? int.MaxValue, count), builder.allowed);
        var bounds = Bounds.Uniform(count, builder.buyIn, builder.cap, minAssets, maxAssets);
        return bounds with { HasTokenBuyIns = builder.buyIn > (options.MinWeight ?? 0) };
    }

    public static string BuyInAboveCap(double buyIn, double cap) =>
        $"--min-weight {Percent.Of(buyIn)} is above --max-weight {Percent.Of(cap)}. "
        + "Lower the first or raise the second.";

    public static string CountsCross(OptimizeOptions options) =>
        $"--min-assets {options.MinAssets} is above --max-assets {options.MaxAssets}. "
        + "Lower the first or raise the second.";

    public static string GrossTooSmall(double most, double least) =>
        $"--max-gross {Percent.Of(most)} is too small: the sizes of the weights add up to at least "
        + $"{Percent.AtLeast(least)}. Raise it to that or more; 160% is a 130/30 portfolio.";

    private static string Sum(int assets, double weight) =>
        $"{assets} × {Percent.Of(weight)} adds up to {Percent.Of(assets * weight)}";

    private IEnumerable<string> Clashes()
    {
        var available = options.MarrScreen ? $"--marr-screen leaves {count}" : $"the market has {count}";
        if (buyIn > cap)
        {
            yield return BuyInAboveCap(buyIn, cap);
        }

        if (options.MinAssets > options.MaxAssets)
        {
            yield return CountsCross(options);
        }

        if (options.MaxGross is { } gross and < 1)
        {
            yield return GrossTooSmall(gross, least: 1);
        }

        if (options.MinAssets > count)
        {
            yield return $"--min-assets asks for {options.MinAssets} assets, but {available}. "
                + $"Lower it to {count} or less.";
        }

        if (options.MaxAssets is { } most && most < needed)
        {
            yield return $"--max-assets {most} and --max-weight {Percent.Of(cap)} clash: {Sum(most, cap)}, "
                + $"short of 100%. Allow at least {needed} assets, or a larger weight.";
        }

        if (count < needed)
        {
            yield return $"--max-weight {Percent.Of(cap)} needs {needed} assets, but {available}: {Sum(count, cap)}, "
                + "short of 100%. Raise --max-weight.";
        }

        if (options.MinAssets is { } fewest && fewest > allowed)
        {
            yield return $"--min-assets {fewest} and --min-weight {Percent.Of(buyIn)} clash: {Sum(fewest, buyIn)}, "
                + $"above 100%. Ask for at most {allowed} assets, or a smaller weight.";
        }

        if (needed > allowed)
        {
            yield return $"--min-weight {Percent.Of(buyIn)} and --max-weight {Percent.Of(cap)} clash: "
                + $"{allowed} assets add up to {Percent.Of(allowed * cap)} at most, "
                + $"and {needed} to {Percent.Of(needed * buyIn)} at least. Widen the range.";
        }
    }
}
