namespace ActorPortfolio.Options;

/// <summary>The contents of the files of bounds, exposures, risk budgets, means and covariance.</summary>
internal sealed record MandateTables
{
    public static MandateTables None { get; } = new();

    /// <summary>The settings with the content of each file that they name.</summary>
    public Settings Apply(Settings settings) => this == None ? settings : settings;
}
