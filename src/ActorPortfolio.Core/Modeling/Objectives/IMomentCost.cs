namespace ActorPortfolio.Modeling.Objectives;

/// <summary>
/// A cost that depends on variance V and expected return E alone. Its optimum lies on the efficient frontier, where
/// some trade-off t makes it the minimum of V/2 − t·E; so one exact solver serves every such cost.
/// </summary>
internal interface IMomentCost
{
    /// <summary>Whether the cost is a negated ratio, which scaling all weights leaves unchanged.</summary>
    bool IsRatio { get; }

    /// <summary>The one finite t for which the cost is a multiple of V/2 − t·E; null where t moves with x.</summary>
    double? FixedTradeoff => null;

    /// <summary>Whether V is no part of it.</summary>
    bool IsLinear => false;

    /// <summary>The cap on V that its trade-off keeps to, if any.</summary>
    double? MostVariance => null;

    /// <summary>For a cost that is V plus a charge for missing some return, that charge.</summary>
    ReturnTarget? Target => null;

    double Of(double variance, double expectedReturn);

    /// <summary>The t of the best point on a face's frontier; infinite where only return counts.</summary>
    double Tradeoff(in FaceFrontier face);

    /// <summary>A cost that no portfolio under the certificate beats.</summary>
    double Bound(in Certificate certificate);

    double ValueOf(double cost);
}

/// <summary>A charge for missing a return: the square of the miss, or else some slope times a shortfall.</summary>
internal readonly record struct ReturnTarget(double Return, double? ShortfallSlope = null);

/// <summary>
/// The frontier of the portfolios that keep the present active limits:
/// V(t) = LeastVariance + t²·Reach and E(t) = SafestReturn + t·Reach.
/// </summary>
internal readonly record struct FaceFrontier(
    double LeastVariance,
    double SafestReturn,
    double Reach,
    double PresentVariance,
    double PresentReturn);

/// <summary>
/// The statement that every feasible x has x̂'Σx − t·μ'x ≥ V − t·E − Slack, where x̂ has variance V and return E.
/// For an infinite t it reads μ'x ≤ E + Slack. Limits that x̂ does not meet yet can make the slack negative.
/// </summary>
internal readonly record struct Certificate(double Variance, double Return, double Tradeoff, double Slack)
{
    /// <summary>A lower bound on V − 2t·E, since variance lies above its tangent.</summary>
    public double Parabola => Variance - (2 * Tradeoff * Return) - (2 * Slack);
}
