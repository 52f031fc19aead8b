using System.CommandLine;
using ActorPortfolio.Cli.Commands;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Serve.Solves;

/// <summary>A command of the command line, with what a client may give it: only options that decide a result.</summary>
internal sealed class ServedCommand
{
    private ServedCommand(ProductCommand command, ParseResult bare)
    {
        (Command, Bare) = (command, bare);
        Options = [.. command.TableOptions.Select(option => OptionTable.Find(option.Name[2..]))];
        FileOptions = [.. Options.Where(TakesFile).Select(option => option.Name)];
        var hasReport = command.Options.Any(option => option.Name == "--report");
        Formats = [.. ResultFormat.All.Where(format => hasReport || format != ResultFormat.Html)];
    }

    public ProductCommand Command { get; }

    /// <summary>Its command line with nothing after the name.</summary>
    public ParseResult Bare { get; }

    public string Name => Command.Name;

    /// <summary>How the names of its schemas begin.</summary>
    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    public IReadOnlyList<OptionDefinition> Options { get; }

    public IReadOnlyList<string> FileOptions { get; }

    public ResultFormat[] Formats { get; }

    public static ServedCommand[] CreateAll()
    {
        // Reports quote the whole command, with the program's name.
        var commands = SolveCommands.Create();
        var root = new ProductCommand(CommandLine.ProgramName, "").With(commands);
        return Array.ConvertAll(commands, command => new ServedCommand(command, root.Parse([command.Name])));
    }

    private static bool TakesFile(OptionDefinition option) => option.ValueName?.Split('|').Contains("FILE") == true;
}
