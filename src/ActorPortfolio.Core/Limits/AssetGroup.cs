namespace ActorPortfolio.Limits;

/// <summary>Assets, such as a sector or a country, whose total weight or number of holdings is limited.</summary>
/// <param name="Name">The group's name, for messages.</param>
/// <param name="Assets">The names of its members.</param>
/// <param name="MinWeight">The smallest total weight. 0 is no limit, unless <see cref="IsMinGiven"/>.</param>
/// <param name="MaxWeight">The largest total weight. 1 is no limit, unless <see cref="IsMaxGiven"/>.</param>
public sealed record AssetGroup(string Name, IReadOnlyList<string> Assets, double MinWeight = 0, double MaxWeight = 1)
{
    /// <summary>Whether a minimum of 0 is meant, which with shorts keeps the group from being net short.</summary>
    public bool IsMinGiven { get; init; }

    /// <summary>Whether a maximum of 1 is meant, which only a portfolio with shorts or leverage could pass.</summary>
    public bool IsMaxGiven { get; init; }

    /// <summary>The fewest of its members to hold.</summary>
    public int? MinAssets { get; init; }

    /// <summary>The most of its members to hold.</summary>
    public int? MaxAssets { get; init; }

    internal bool HasCounts => MinAssets is not (null or 0) || MaxAssets is not null;

    /// <summary>The minimum that binds; null where there is none.</summary>
    internal double? Least => MinWeight != 0 || IsMinGiven ? MinWeight : null;

    /// <summary>The maximum that binds; null where there is none.</summary>
    internal double? Most => MaxWeight != 1 || IsMaxGiven ? MaxWeight : null;

    /// <summary>Whether it can bind. Without shorts or leverage, 0% and 100% cannot.</summary>
    internal bool IsLimited(bool isLeveraged) =>
        HasCounts || MinWeight > 0 || MaxWeight < 1 || (isLeveraged && (Least ?? Most) is not null);
}
