using System.CommandLine;
using System.CommandLine.Parsing;
using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Cli.Frame;

/// <summary>Says what is wrong with a command line, and what was probably meant.</summary>
internal static class ParseErrors
{
    public static string? Explain(string[] args, ParseResult parsed, ProductCommand command)
    {
        if (command.Subcommands.Count > 0)
        {
            var names = command.Subcommands.Select(subcommand => subcommand.Name).ToList();
            return parsed.UnmatchedTokens is [var word, ..] && !LooksLikeOption(word)
                ? $"There is no command '{word}'.{(Spelling.Suggest(word, names) is { Length: > 0 } hint ? hint : $" The commands are {string.Join(", ", names)}.")}"
                : parsed.UnmatchedTokens is [var option, ..] && Spelling.Nearest(option.TrimStart('-'), ["help", "version"]) is not null ? UnknownOption(option, command)
                : $"Name a command first: {string.Join(", ", names)}.";
        }

        return StrayWords(parsed).FirstOrDefault(LooksLikeOption) is { } typed ? UnknownOption(typed.Split('=')[0], command)
            : Array.Find(args, word => IsFlagWithValue(word, command)) is { } flag ? $"{flag.Split('=')[0]} takes no value, or true or false."
            : parsed.UnmatchedTokens is [var extra, ..] ? $"'{extra}' is one argument too many."
            : parsed.Errors is [var error, ..] ? Reword(error)
            : null;
    }

    // A list of files would swallow a mistyped option as one more file. After "--", that is what the user wants.
    private static IEnumerable<string> StrayWords(ParseResult parsed)
    {
        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).ToList();
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => arguments.Exists(argument => ReferenceEquals(argument, token)))
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
    }

    private static bool IsFlagWithValue(string word, ProductCommand command) =>
        word.Split('=', 2) is [var name, var value] && !bool.TryParse(value, out _) && command.Options.Any(option => option.Name == name && option is Option<bool>);

    private static bool LooksLikeOption(string word) => word is ['-', _, ..];

    private static string UnknownOption(string typed, ProductCommand command)
    {
        var name = typed.TrimStart('-');
        var known = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Append("--help").Select(option => option.TrimStart('-')).ToList();
        return known.Contains(name) && typed == "--" + name ? $"{typed} must come after '{command.FullName}'."
            : !known.Contains(name) && OptionTable.All.Any(option => option.Name == name) ? $"'{command.FullName}' does not take {typed}."
            : $"There is no option {typed}.{(Spelling.Nearest(name, known) is { } nearest ? $" Did you mean --{nearest}?" : "")}";
    }

    private static string Reword(ParseError error) => error.SymbolResult switch
    {
        OptionResult { IdentifierTokenCount: > 1 } repeated => $"{repeated.Option.Name} is given more than once.",
        OptionResult { Implicit: false, Tokens.Count: 0 } bare => $"{bare.Option.Name} needs a value{(bare.Option.HelpName is { } value ? $": {bare.Option.Name} {value}" : "")}.",
        ArgumentResult { Tokens.Count: 0 } missing => $"{missing.Argument.Name.ToUpperInvariant()} is missing. {missing.Argument.Description}",
        _ => error.Message,
    };
}
