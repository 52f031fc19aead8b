namespace ActorPortfolio;

internal static class ProductVersion
{
    /// <summary>
    /// Raise this with any change that alters the bits a seed gives: nodes that differ in it refuse each other.
    /// </summary>
    public const int Search = 2;

    public static string Text { get; } = typeof(ProductVersion).Assembly.GetName().Version?.ToString(3) ?? "0.0.0";
}
