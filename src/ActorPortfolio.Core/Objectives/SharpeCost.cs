using System.Runtime.CompilerServices;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Objectives;

/// <summary>The negated Sharpe ratio (Eq. 24).</summary>
internal readonly struct SharpeCost(double marr, Market market) : IMomentCost
{
    /// <summary>A yearly ratio beyond this comes from a variance that is zero but for rounding.</summary>
    private const double Unbounded = 1e5;

    private readonly double riskless = 1e-16 * PortfolioMoments.TypicalVariance(market);
    private readonly double largestRisk = Math.Sqrt(PortfolioMoments.Variances(market).Max());

    public bool IsRatio => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) => (marr - expectedReturn) / Math.Sqrt(variance > riskless ? variance : riskless);

    public double Tradeoff(in FaceFrontier face)
    {
        var (excess, presentExcess) = (face.SafestReturn - marr, face.PresentReturn - marr);

        // A riskless asset that earns just the MARR scales the portfolio without changing its ratio: stay put.
        return face.LeastVariance <= 1e-9 * face.PresentVariance && Math.Abs(excess) < 1e-9 * presentExcess ? face.PresentVariance / presentExcess
            : excess > 0 ? face.LeastVariance / excess
            : double.PositiveInfinity;
    }

    // By Cauchy–Schwarz the certificate gives t·(E − γ) ≤ σ̂·σ + rest, so ratio ≤ (σ̂ + rest / σ) / t.
    public double Bound(in Certificate certificate)
    {
        var (variance, expectedReturn, tradeoff, slack) = certificate;
        if (double.IsInfinity(tradeoff))
        {
            return expectedReturn + slack <= marr + 1e-12 ? 0 : double.NegativeInfinity;
        }

        // A rest above rounding level bounds nothing, since σ could be as small as it likes.
        var rest = (tradeoff * (expectedReturn - marr)) - variance + slack;
        var risk = Math.Sqrt(variance);
        return rest > 1e-7 * variance || Of(variance, expectedReturn) < -Unbounded || tradeoff <= 0 ? double.NegativeInfinity
            : -(risk + (rest / (rest > 0 ? risk : largestRisk))) / tradeoff;
    }

    public double ValueOf(double cost) => cost < -Unbounded ? double.PositiveInfinity : -cost;
}
