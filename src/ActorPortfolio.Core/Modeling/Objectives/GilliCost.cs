using System.Runtime.CompilerServices;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>Gilli's model (Eq. 18–19): V + p·max(γ − E, 0).</summary>
internal readonly struct GilliCost(double marr, double penalty) : IMomentCost
{
    public bool IsRatio => false;

    public ReturnTarget? Target => new(marr, penalty);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) =>
        expectedReturn < marr ? variance + (penalty * (marr - expectedReturn)) : variance;

    public double Tradeoff(in FaceFrontier face) =>
        face.SafestReturn >= marr ? 0 : Math.Min((marr - face.SafestReturn) / face.Reach, penalty / 2);

    // For t from 0 to p/2, p·max(γ − E, 0) + 2t·E is least at E = γ.
    public double Bound(in Certificate certificate) =>
        Math.Max(certificate.Parabola + (2 * certificate.Tradeoff * marr), 0);

    public double ValueOf(double cost) => cost;
}
