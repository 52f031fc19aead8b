namespace ActorPortfolio.Options;

/// <summary>What a frontier's points are evenly spaced in.</summary>
internal enum Spacing
{
    Lambda,
    Return,
    Risk,
}

internal static class Spacings
{
    /// <summary>The values of <c>--spacing</c>, in the order of <see cref="Spacing"/>.</summary>
    public static string[] Names { get; } = ["lambda", "return", "risk"];
}
