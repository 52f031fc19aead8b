namespace ActorPortfolio.Limits;

/// <summary>Assets, such as a sector or a country, whose total weight is limited.</summary>
/// <param name="Name">The group's name, for messages.</param>
/// <param name="Assets">The names of its members.</param>
/// <param name="MinWeight">The smallest total weight.</param>
/// <param name="MaxWeight">The largest total weight.</param>
public sealed record AssetGroup(string Name, IReadOnlyList<string> Assets, double MinWeight = 0, double MaxWeight = 1);
