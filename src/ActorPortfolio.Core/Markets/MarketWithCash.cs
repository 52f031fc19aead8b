using ActorPortfolio.Text;

namespace ActorPortfolio.Markets;

// The market that --cash makes of a user's.
public sealed partial class Market
{
    /// <summary>Whether the last asset is the riskless one that <c>--cash</c> adds.</summary>
    internal bool HasCash { get; private init; }

    internal bool IsCash(int asset) => HasCash && asset == Count - 1;

    /// <summary>The same market with <c>CASH</c> as its last asset, unless it has that already.</summary>
    /// <param name="rate">What cash earns in a year.</param>
    /// <exception cref="InputException">The data has an asset of that name.</exception>
    internal Market WithCash(double rate)
    {
        if (HasCash)
        {
            return this;
        }

        if (Assets.FirstOrDefault(name => name.Equals(CashAsset.Name, StringComparison.OrdinalIgnoreCase)) is { } own)
        {
            throw new InputException(
                $"--cash adds the asset {CashAsset.Name}, but the data has one of that name. "
                + $"Leave that out with --exclude {own}, or rename it.");
        }

        var earned = Enumerable.Repeat(rate / Summary.PeriodsPerYear, Summary.Periods);
        return new Market([.. Assets, CashAsset.Name], [.. Means, rate], Covariance.WithRiskless(), Summary)
        {
            HasCash = true,
            Warnings = Warnings,
            Returns = Returns is null ? null : [.. Returns, .. earned],
            Dates = Dates,
            Quotes = Quotes,
            LeftOut = [.. LeftOut.Where(name => name != CashAsset.Name)],
            Estimation = Estimation,
            Sample = Sample,
            Benchmark = Benchmark?.WithCash(rate),
        };
    }
}
