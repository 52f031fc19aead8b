using System.CommandLine;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Frame;

/// <summary>A command with its examples. Every command and subcommand of the program is one.</summary>
/// <param name="name">The word that calls it.</param>
/// <param name="description">One sentence.</param>
/// <param name="examples">Command lines without the program's name.</param>
internal sealed class ProductCommand(string name, string description, params string[] examples) : Command(name, description)
{
    private readonly Dictionary<Option, string> headings = [];
    private Func<Invocation, int>? handler;

    public IReadOnlyList<string> Examples => examples;

    public string FullName => Parents.FirstOrDefault() is ProductCommand parent ? $"{parent.FullName} {Name}" : Name;

    public Argument<string[]>? Data { get; private set; }

    /// <summary>The options from <see cref="OptionTable"/>, in its order.</summary>
    public List<Option> TableOptions { get; } = [];

    public string HeadingOf(Option option) => headings.GetValueOrDefault(option, "Options");

    /// <summary>The option's sentence, followed by the numbers that it takes.</summary>
    public string? HelpOf(Option option)
    {
        var range = TableOptions.Contains(option) ? OptionTable.Find(option.Name[2..]).Range() : null;
        return range is null ? option.Description : $"{option.Description} Range: {range}.";
    }

    public ProductCommand WithData()
    {
        Arguments.Add(Data = new Argument<string[]>("DATA")
        {
            // --means with --covariance-file needs none, so it is the invocation that asks for it.
            Arity = ArgumentArity.ZeroOrMore,
            Description = "Files or folders of prices or returns (CSV, Excel, OR-Library); - is standard input.",
        });
        return this;
    }

    public ProductCommand WithOptions(params OptionGroup[] groups) => WithOptions(groups, []);

    /// <param name="groups">The groups of <see cref="OptionTable"/> to take.</param>
    /// <param name="except">Names, without dashes, that make no sense for this command.</param>
    public ProductCommand WithOptions(OptionGroup[] groups, string[] except)
    {
        foreach (var definition in OptionTable.All)
        {
            if (Array.IndexOf((Array)groups, definition.Group) >= 0 && !except.Contains(definition.Name))
            {
                WithOption(definition);
            }
        }

        return this;
    }

    public ProductCommand WithOption(OptionDefinition definition)
    {
        string[] aliases = definition.Alias is { } alias ? ["--" + alias] : [];
        Option option = definition.ValueName is null
            ? new Option<bool>("--" + definition.Name, aliases)
            : new Option<string>("--" + definition.Name, aliases);
        option.Description = definition.Help;
        option.HelpName = definition.ValueName;
        TableOptions.Add(option);
        return With(HeadingOf(definition.Group), option);
    }

    public ProductCommand WithFormat() =>
        With("Output", new Option<string>("--format") { HelpName = "table|json|csv", Description = "How the result is printed (table)." });

    public ProductCommand WithReport() =>
        With("Output", new Option<string>("--report") { HelpName = "FILE.html", Description = "Also write a self-contained report with charts." });

    public ProductCommand WithThreads() =>
        With("Options", new Option<string>("--threads")
        {
            HelpName = "N",
            Description = "The compute threads (one per core). They never change a result. Range: 1 to 1024.",
        });

    /// <summary>Adds options, which help lists under the heading.</summary>
    public ProductCommand With(string heading, params Option[] options)
    {
        foreach (var option in options)
        {
            Options.Add(option);
            headings[option] = heading;
        }

        return this;
    }

    public ProductCommand With(Argument argument)
    {
        Arguments.Add(argument);
        return this;
    }

    public ProductCommand With(params IEnumerable<ProductCommand> subcommands)
    {
        foreach (var subcommand in subcommands)
        {
            Subcommands.Add(subcommand);
        }

        return this;
    }

    /// <param name="run">Returns the exit status. An <see cref="InputException"/> from it exits 2, and any other exception 1.</param>
    public ProductCommand Runs(Func<Invocation, int> run)
    {
        handler = run;
        return this;
    }

    public ProductCommand RunsAsync(Func<Invocation, Task<int>> run) => Runs(call =>
    {
        Terminal.KeepLibrariesOffStandardOutput();
        return run(call).GetAwaiter().GetResult();
    });

    public int Invoke(Invocation call)
    {
        using var host = Turns.Hosted(giveWay: null, Interruption.Overdue);
        return handler?.Invoke(call) ?? throw new InvalidOperationException($"'{FullName}' has no action.");
    }

    private static string HeadingOf(OptionGroup group) => group switch
    {
        OptionGroup.Reading => "Reading files",
        OptionGroup.Market => "Market",
        OptionGroup.Model => "Model",
        OptionGroup.Limits => "Limits",
        OptionGroup.Search => "Search",
        OptionGroup.Paper => "Parameters of saipo, taipo, ta and genpo",
        OptionGroup.Frontier => "Frontier",
        OptionGroup.Backtest => "Backtest",
        OptionGroup.Validation => "Validation",
        _ => "Trading",
    };
}
