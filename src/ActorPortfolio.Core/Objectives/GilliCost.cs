using System.Runtime.CompilerServices;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search;

namespace ActorPortfolio.Objectives;

/// <summary>Gilli's model (Eq. 18–19): V + p·max(γ − E, 0).</summary>
internal readonly struct GilliCost(double marr, double penalty) : IMomentCost
{
    // Eq. 19 divides by γ − R̄, which can vanish.
    private const double SmallestDivisor = 1e-4;

    public bool IsRatio => false;

    /// <summary>Scales the penalty on random portfolios of a fixed seed, so that every run has the same objective.</summary>
    public static Objective CreateObjective(Market market, OptimizeOptions options)
    {
        var samples = options.Parameters.GilliSamples;
        var unlimited = new PortfolioLimits(market.Count, 1, market.Count, 0, 1, [], null);
        var random = Rng.For(0, 0);
        var (least, most, totalReturn) = (double.PositiveInfinity, 0.0, 0.0);
        for (var sample = 0; sample < samples; sample++)
        {
            var (assets, weights) = PortfolioRepair.RandomWithinBox(unlimited, ref random);
            var variance = PortfolioMoments.Variance(market, assets, weights);
            (least, most) = (Math.Min(least, variance), Math.Max(most, variance));
            totalReturn += PortfolioMoments.Return(market, assets, weights);
        }

        var penalty = (most - least) / Math.Max(Math.Abs(options.Marr - (totalReturn / samples)), SmallestDivisor);
        return new MomentObjective<GilliCost>(market, new(options.Marr, penalty), [new("gilli-samples", samples), new("gilli-penalty", penalty)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) => expectedReturn < marr ? variance + (penalty * (marr - expectedReturn)) : variance;

    public double Tradeoff(in FaceFrontier face) =>
        face.SafestReturn >= marr ? 0 : Math.Min((marr - face.SafestReturn) / face.Reach, penalty / 2);

    // For t from 0 to p/2, p·max(γ − E, 0) + 2t·E is least at E = γ.
    public double Bound(in Certificate certificate) => Math.Max(certificate.Parabola + (2 * certificate.Tradeoff * marr), 0);

    public double ValueOf(double cost) => cost;
}
