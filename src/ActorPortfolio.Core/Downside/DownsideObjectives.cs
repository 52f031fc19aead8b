using ActorPortfolio.Objectives;

namespace ActorPortfolio.Downside;

/// <summary>The objectives that need the history of returns.</summary>
internal static class DownsideObjectives
{
    public static ObjectiveDefinition[] All => [];
}
