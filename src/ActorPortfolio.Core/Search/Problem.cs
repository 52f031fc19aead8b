using ActorPortfolio.Modeling;

namespace ActorPortfolio.Search;

/// <summary>What a search works on.</summary>
/// <param name="Model">The objective and the limits.</param>
/// <param name="Anchor">A feasible portfolio, to start from or fall back on.</param>
internal sealed record Problem(Model Model, Portfolio Anchor)
{
    public int Count => Model.Count;

    public Bounds Bounds => Model.Bounds;

    public Objective Objective => Model.Objective;
}
