namespace ActorPortfolio.Limits;

/// <summary>A score, a beta or a look-through share, whose weighted sum is limited.</summary>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Scores">Each asset's score, by name. Every asset that may be held needs one; cash has 0.</param>
public sealed record Exposure(string Name, IReadOnlyList<KeyValuePair<string, double>> Scores)
{
    /// <summary>The lowest weighted sum.</summary>
    public double? Min { get; init; }

    /// <summary>The highest weighted sum.</summary>
    public double? Max { get; init; }
}
