namespace ActorPortfolio.Modeling.Objectives;

/// <summary>
/// A cost under a cap on its own V. The optimum is still on the frontier: at the cost's own trade-off, or at the
/// smaller one where the frontier meets the cap.
/// </summary>
/// <param name="cost">A ratio, or a cost that is linear in V and E.</param>
/// <param name="mostVariance">The cap.</param>
internal readonly struct CappedCost(IMomentCost cost, double mostVariance) : IMomentCost
{
    private readonly IMomentCost inner = cost is SharpeCost ratio ? ratio.Within(Math.Sqrt(mostVariance)) : cost;

    public bool IsRatio => inner.IsRatio;

    public double? MostVariance => mostVariance;

    /// <summary>Whether a cost is of the kind that it can cap.</summary>
    public static bool Suits(IMomentCost cost) => cost.IsRatio || cost.IsLinear || cost.FixedTradeoff is not null;

    public double Of(double variance, double expectedReturn) => inner.Of(variance, expectedReturn);

    public double Tradeoff(in FaceFrontier face)
    {
        var room = mostVariance - face.LeastVariance;
        return room > 0 ? Math.Min(inner.Tradeoff(face), Math.Sqrt(room / face.Reach)) : 0;
    }

    public double Bound(in Certificate certificate)
    {
        var isOwnTradeoff = inner.IsRatio || certificate.Tradeoff == inner.Tradeoff(default);
        if (isOwnTradeoff)
        {
            return inner.Bound(certificate);
        }

        if (certificate.Tradeoff <= 0)
        {
            return double.NegativeInfinity;
        }

        // The certificate allows 2t·E ≤ V − Parabola. Below the cost's own t, that is best at the cap.
        return inner.Of(mostVariance, (mostVariance - certificate.Parabola) / (2 * certificate.Tradeoff));
    }

    public double ValueOf(double cost) => inner.ValueOf(cost);
}
