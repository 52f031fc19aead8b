namespace ActorPortfolio.Options;

internal enum OptionGroup
{
    /// <summary>How files are read. These act before the data travels, so they cannot differ between cells.</summary>
    Reading,

    Market,
    Model,
    Limits,
    Search,

    /// <summary>The parameters of the paper's methods.</summary>
    Paper,

    Frontier,
    Backtest,

    /// <summary>The cost of trading, which orders and backtests share.</summary>
    Trading,

    Orders,
}

/// <summary>One option, for the command line and for experiment files alike.</summary>
/// <param name="Name">The long name without its dashes.</param>
/// <param name="Group">Decides which commands take it.</param>
/// <param name="ValueName">How help shows the value; null for a flag.</param>
/// <param name="Help">One sentence, with the default.</param>
/// <param name="Apply">Parses and checks the value.</param>
/// <param name="Alias">Another name for it.</param>
internal sealed record OptionDefinition(
    string Name, OptionGroup Group, string? ValueName, string Help, Func<Settings, OptionText, Settings> Apply, string? Alias = null)
{
    public Settings Set(Settings settings, string value) => Apply(settings, new OptionText(Name, value.Trim()));
}
