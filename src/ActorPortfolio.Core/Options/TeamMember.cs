namespace ActorPortfolio;

/// <summary>A chain or an island with an algorithm and parameters of its own, as in a file of <c>--team</c>.</summary>
/// <param name="Algorithm"><c>memetic</c>, <c>saipo</c>, <c>taipo</c>, <c>ta</c> or <c>genpo</c>.</param>
public sealed record TeamMember(string Algorithm)
{
    /// <summary>
    /// <c>chain</c> or <c>island</c>. Only a memetic member can be either, and it is a chain by default.
    /// </summary>
    public string? Kind { get; init; }

    /// <summary>By their command-line names, and as they would be typed. They override the team's.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Parameters { get; init; } = [];

    /// <summary>Sets one of its parameters, such as <c>("cooling", "0.99")</c>. The search checks it.</summary>
    public TeamMember With(string option, string value) =>
        this with { Parameters = [.. Parameters.Where(given => given.Key != option), new(option, value)] };
}
