using System.Runtime.CompilerServices;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>The negated Sharpe ratio (Eq. 24).</summary>
/// <param name="marr">What the budget would earn at the MARR.</param>
/// <param name="covariance">The matrix of V.</param>
/// <param name="bounds">The limits on weights.</param>
internal readonly struct SharpeCost(double marr, CovarianceMatrix covariance, Bounds bounds) : IMomentCost
{
    /// <summary>A yearly ratio beyond this comes from a variance that is zero but for rounding.</summary>
    private const double Unbounded = 1e5;

    private readonly double riskless = 1e-16 * covariance.TypicalVariance;

    public bool IsRatio => true;

    // No portfolio is riskier than all its gross weight in the riskiest asset.
    private double LargestRisk { get; init; } = bounds.MostGross * Math.Sqrt(covariance.Variances.Max());

    /// <summary>The same ratio, among portfolios of at most some risk.</summary>
    public SharpeCost Within(double risk) => this with { LargestRisk = Math.Min(LargestRisk, risk) };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) =>
        (marr - expectedReturn) / Math.Sqrt(variance > riskless ? variance : riskless);

    public double Tradeoff(in FaceFrontier face)
    {
        var safestExcess = face.SafestReturn - marr;
        var presentExcess = face.PresentReturn - marr;

        // A riskless asset that earns just the MARR scales the portfolio without changing its ratio: stay put.
        var safestIsRiskless = face.LeastVariance <= 1e-9 * face.PresentVariance;
        var safestEarnsMarr = Math.Abs(safestExcess) < 1e-9 * presentExcess;
        if (safestIsRiskless && safestEarnsMarr)
        {
            return face.PresentVariance / presentExcess;
        }

        return safestExcess > 0 ? face.LeastVariance / safestExcess : double.PositiveInfinity;
    }

    // By Cauchy–Schwarz the certificate gives t·(E − γ) ≤ σ̂·σ + rest, so ratio ≤ (σ̂ + rest / σ) / t.
    public double Bound(in Certificate certificate)
    {
        var (variance, expectedReturn, tradeoff, slack) = certificate;
        if (double.IsInfinity(tradeoff))
        {
            var nothingBeatsMarr = expectedReturn + slack <= marr + Tolerances.Dust;
            return nothingBeatsMarr ? 0 : double.NegativeInfinity;
        }

        // A rest above rounding level bounds nothing, since σ could be as small as it likes.
        var rest = (tradeoff * (expectedReturn - marr)) - variance + slack;
        var isUnbounded = Of(variance, expectedReturn) < -Unbounded;
        if (rest > 1e-7 * variance || isUnbounded || tradeoff <= 0)
        {
            return double.NegativeInfinity;
        }

        var risk = Math.Sqrt(variance);
        var worstRisk = rest > 0 ? risk : LargestRisk;
        return -(risk + (rest / worstRisk)) / tradeoff;
    }

    public double ValueOf(double cost) => cost < -Unbounded ? double.PositiveInfinity : -cost;
}
