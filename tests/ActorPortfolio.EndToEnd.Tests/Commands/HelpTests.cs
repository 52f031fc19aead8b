using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using ActorPortfolio.Cli.Backtests;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Commands;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Options;

namespace ActorPortfolio.EndToEnd.Tests.Commands;

public class HelpTests
{
    [Fact]
    public void Every_command_has_an_example_that_parses()
    {
        var root = new ProductCommand(CommandLine.ProgramName, "").With([OptimizeCommand.Create(), InspectCommand.Create(), FrontierCommand.Create(), BacktestCommand.Create(), .. ClusterCommands.Create()]);

        Assert.All(Descendants(root), command =>
        {
            var examples = Regex.Matches(HelpPage.Of(command).Split("\nExample")[1], "^  actorportfolio (.*)$", RegexOptions.Multiline).Select(line => line.Groups[1].Value).ToList();
            Assert.Contains(examples, example => $"actorportfolio {example} ".StartsWith(command.FullName + " ", StringComparison.Ordinal));
            Assert.All(examples, example => Assert.Null(ParseErrors.Explain([], root.Parse(example), (ProductCommand)root.Parse(example).CommandResult.Command)));
        });
    }

    [Fact]
    public void Help_and_the_version_go_to_standard_output()
    {
        Assert.Contains("frontier", TheProgram.Run().Succeeded().Output, StringComparison.Ordinal);
        Assert.Contains("--max-assets N", TheProgram.Run("optimize", "--help").Succeeded().Output, StringComparison.Ordinal);
        Assert.Contains("--points N", TheProgram.Run("help", "frontier").Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(ProductVersion.Text + "\n", TheProgram.Run("--version").Succeeded().Output);
    }

    [Fact]
    public void The_manual_names_every_option()
    {
        var manual = string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(File.ReadAllText));
        Assert.All(OptionTable.All, option => Assert.Matches($"--{option.Name}[` ]", manual));
    }

    [TerminalFact]
    public void A_terminal_gets_colour_unless_NO_COLOR_is_set()
    {
        static string OnTerminal(string noColour)
        {
            var start = new ProcessStartInfo("script", ["-qec", $"'{TheProgram.Path}' optimize nowhere.csv", "/dev/null"]);
            (start.Environment["TERM"], start.Environment["NO_COLOR"]) = ("xterm", noColour);
            return TheProgram.Run(start).Output;
        }

        Assert.Matches("\e\\[[0-9;]+merror", OnTerminal(""));
        Assert.Contains("error: ", OnTerminal("1"), StringComparison.Ordinal);
        Assert.DoesNotMatch("\e\\[[0-9;]+m", OnTerminal("1"));
    }

    private static IEnumerable<ProductCommand> Descendants(Command parent) => parent.Subcommands.Cast<ProductCommand>().SelectMany(child => Descendants(child).Prepend(child));

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class TerminalFactAttribute : FactAttribute
    {
        public TerminalFactAttribute() => Skip = Repository.IsCi || (OperatingSystem.IsLinux() && File.Exists("/usr/bin/script")) ? null : "Needs util-linux's script.";
    }
}
