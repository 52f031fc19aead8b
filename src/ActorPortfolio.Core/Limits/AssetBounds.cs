namespace ActorPortfolio.Limits;

/// <summary>One asset's own limits. Each that is null leaves the general option in force.</summary>
/// <param name="Asset">Its name.</param>
public sealed record AssetBounds(string Asset)
{
    /// <summary>Its lowest weight. Above zero it must be held; below zero it may be sold short.</summary>
    public double? Min { get; init; }

    /// <summary>Its highest weight.</summary>
    public double? Max { get; init; }

    /// <summary>The least size of its weight, long or short, if it is held.</summary>
    public double? BuyIn { get; init; }
}
