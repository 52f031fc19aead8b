using System.Runtime.CompilerServices;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>Yu's model (Eq. 17): V + (E − γ)². It pulls the return towards the MARR from either side.</summary>
internal readonly struct YuCost(double marr) : IMomentCost
{
    public bool IsRatio => false;

    public ReturnTarget? Target => new(marr);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) =>
        variance + ((expectedReturn - marr) * (expectedReturn - marr));

    public double Tradeoff(in FaceFrontier face) => (marr - face.SafestReturn) / (1 + face.Reach);

    // (E − γ)² + 2t·E is least at E = γ − t.
    public double Bound(in Certificate certificate) =>
        Math.Max(certificate.Parabola + (certificate.Tradeoff * ((2 * marr) - certificate.Tradeoff)), 0);

    public double ValueOf(double cost) => cost;
}
