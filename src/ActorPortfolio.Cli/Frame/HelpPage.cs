using System.CommandLine;
using System.Text;

namespace ActorPortfolio.Cli.Frame;

/// <summary>A command's help, with its examples first and its options in groups, which the library's own help cannot do.</summary>
internal static class HelpPage
{
    private const int Width = 100;
    private const int WidestTerm = 28;

    public static string Of(ProductCommand command)
    {
        var page = new StringBuilder();
        Wrap(page, command.Description ?? "", 0);
        var arguments = command.Subcommands.Count > 0 ? ["COMMAND"] : command.Arguments.Select(TermOf);
        page.Append("\nUsage:\n  ").AppendJoin(' ', [command.FullName, .. arguments, "[options]"]).Append('\n');

        var examples = command.Examples.Count > 0 ? command.Examples : [.. command.Subcommands.OfType<ProductCommand>().SelectMany(child => child.Examples.Take(1))];
        page.Append(examples.Count == 1 ? "\nExample:\n" : "\nExamples:\n");
        page.AppendJoin("", examples.Select(example => $"  {CommandLine.ProgramName} {example}\n"));

        List(page, "Commands", command.Subcommands.Select(child => (child.Name, child.Description)));
        List(page, "Arguments", command.Arguments.Select(argument => (TermOf(argument), argument.Description)));
        foreach (var group in command.Options.Where(option => !option.Hidden).GroupBy(command.HeadingOf))
        {
            List(page, group.Key, group.Select(option => (TermOf(option), command.HelpOf(option))));
        }

        return page.ToString();
    }

    private static string TermOf(Argument argument) => argument.Name.ToUpperInvariant() + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "");

    private static string TermOf(Option option) =>
        string.Join(", ", option.Aliases.Prepend(option.Name)) + (option.HelpName is { } value ? " " + value : "");

    private static void List(StringBuilder page, string heading, IEnumerable<(string Term, string? Text)> entries)
    {
        var list = entries.ToList();
        if (list.Count == 0)
        {
            return;
        }

        var indent = Math.Min(WidestTerm, list.Max(entry => entry.Term.Length)) + 4;
        page.Append('\n').Append(heading).Append(":\n");
        foreach (var (term, text) in list)
        {
            page.Append(term.Length > WidestTerm ? $"  {term}\n{new string(' ', indent)}" : $"  {term}".PadRight(indent));
            Wrap(page, text ?? "", indent);
        }
    }

    private static void Wrap(StringBuilder page, string text, int indent)
    {
        var column = indent;
        foreach (var word in text.Split(' '))
        {
            if (column > indent)
            {
                var fits = column + 1 + word.Length <= Width;
                page.Append(fits ? " " : "\n" + new string(' ', indent));
                column = fits ? column + 1 : indent;
            }

            page.Append(word);
            column += word.Length;
        }

        page.Append('\n');
    }
}
