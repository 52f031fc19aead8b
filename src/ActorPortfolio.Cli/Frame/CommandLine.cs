using System.CommandLine;
using System.CommandLine.Help;

namespace ActorPortfolio.Cli.Frame;

/// <summary>Parses the arguments, runs the command, and turns every way it can end into a message and an exit status.</summary>
internal static class CommandLine
{
    public const string ProgramName = "actorportfolio";
    private const string DebugVariable = "ACTORPORTFOLIO_DEBUG";

    public static int Run(string[] args, Func<ProductCommand[]> commands)
    {
        try
        {
            return Dispatch(args, commands());
        }
        catch (Exception error)
        {
            return Explain(error is AggregateException { InnerException: { } first } ? first : error);
        }
    }

    private static int Dispatch(string[] args, ProductCommand[] commands)
    {
        var version = new Option<bool>("--version") { Description = "Show the version." };
        var root = new ProductCommand(
            ProgramName,
            "Finds portfolios under limits that convex solvers cannot take, on one machine or a cluster.",
            "optimize prices.csv --marr 8% --max-assets 10",
            "experiment run examples/paper.json --report study.html",
            "optimize --help");
        root.Options.Add(new HelpOption("--help", "-h", "-?") { Description = "Show this help." });
        root.Options.Add(version);
        Array.ForEach(commands, root.Subcommands.Add);

        // Without response files, a name that starts with @ is just a name.
        var parsed = root.Parse(args is ["help", .. var rest] ? [.. rest, "--help"] : args, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        var command = (ProductCommand)parsed.CommandResult.Command;
        if (parsed.Action is HelpAction || args.Length == 0)
        {
            return Show(HelpPage.Of(command));
        }

        if (command == root && parsed.GetResult(version) is { Implicit: false })
        {
            return Show(ProductVersion.Text + "\n");
        }

        if (ParseErrors.Explain(args, parsed, command) is { } mistake)
        {
            throw new InputException($"{mistake}\nSee '{command.FullName} --help'.");
        }

        using var caller = new ShellCaller(parsed, command);
        return new Invocation(command, caller).Run();
    }

    private static int Show(string text)
    {
        Console.Out.Write(text);
        return ExitCode.Done;
    }

    private static int Explain(Exception error)
    {
        if (error is OperationCanceledException && Interruption.HasHappened)
        {
            Terminal.Note("Interrupted before there was a result.");
            return ExitCode.Interrupted;
        }

        Terminal.Error(error switch
        {
            OutOfMemoryException => "There is not enough memory. Use fewer assets or dates (--assets, --from), or a larger machine.",
            InputException or IOException or UnauthorizedAccessException or TimeoutException => error.Message,
            SystemException => $"{error.Message}\nThis may be a fault in the program; {DebugVariable}=1 shows where it happened.",
            _ => error.Message,
        });
        if (Environment.GetEnvironmentVariable(DebugVariable) == "1")
        {
            Terminal.Note(error.ToString());
        }

        return error is InputException ? ExitCode.BadInput : ExitCode.Failed;
    }
}
