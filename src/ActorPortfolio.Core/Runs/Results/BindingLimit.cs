namespace ActorPortfolio;

/// <summary>A limit that a portfolio stands on.</summary>
/// <param name="Name">Its option, such as <c>--max-risk</c>, or its group, exposure or asset.</param>
/// <param name="IsMaximum">False for a minimum.</param>
/// <param name="Limit">Its figure.</param>
/// <param name="Unit">What that figure is.</param>
/// <param name="Gain">
/// The rate at which the objective's value improves as the limit is loosened, per unit of its figure. Null unless the
/// problem is convex and solved exactly.
/// </param>
public sealed record BindingLimit(string Name, bool IsMaximum, double Limit, LimitUnit Unit, double? Gain);

/// <summary>What a limit's figure is.</summary>
public enum LimitUnit
{
    /// <summary>A weight or a yearly rate, as a fraction.</summary>
    Fraction,

    /// <summary>A weighted sum of scores.</summary>
    Score,

    /// <summary>A number of holdings or trades.</summary>
    Count,
}
