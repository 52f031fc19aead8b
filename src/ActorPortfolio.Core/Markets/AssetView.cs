namespace ActorPortfolio.Markets;

/// <summary>An opinion on an asset's yearly return, or on its lead over another: a row of <c>--views</c>.</summary>
/// <param name="Asset">The asset's name.</param>
/// <param name="Return">The yearly return or lead, as a fraction.</param>
public sealed record AssetView(string Asset, double Return)
{
    /// <summary>The asset whose return is subtracted; null for a view on the return itself.</summary>
    public string? Versus { get; init; }

    /// <summary>
    /// From 0, which changes nothing, to 1, which is certain. A lone view moves its mean by this share.
    /// </summary>
    public double Confidence { get; init; } = 0.5;

    internal string Name => Versus is null ? Asset : $"{Asset} - {Versus}";
}
