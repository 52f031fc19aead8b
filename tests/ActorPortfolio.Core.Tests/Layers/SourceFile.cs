using System.Text.RegularExpressions;

namespace ActorPortfolio.Core.Tests.Layers;

/// <summary>
/// A file of Core, and what it declares and mentions. Folders are read from the source, since the public types keep
/// namespaces that are not their folders, and constants leave no trace in compiled code.
/// </summary>
internal sealed partial class SourceFile
{
    private readonly string code;
    private readonly HashSet<string> imported;
    private readonly HashSet<string> words;

    public SourceFile(string path, string text)
    {
        Path = path.Replace('\\', '/');
        Folder = Path[..Math.Max(Path.LastIndexOf('/'), 0)];
        code = CommentOrPlainString().Replace(text, " ");
        Namespace = NamespaceLine().Match(code).Groups[1].Value;
        Types = [.. TypeDeclaration().Matches(code).Select(match => match.Groups[1].Value)];
        imported = [.. UsingLine().Matches(code).Select(match => match.Groups[1].Value)];
        words = [.. FirstWordOfName().Matches(code).Select(match => match.Value)];
    }

    /// <summary>From Core's own folder.</summary>
    public string Path { get; }

    public string Folder { get; }

    public string Namespace { get; }

    public string[] Types { get; }

    public static SourceFile[] OfCore()
    {
        var root = System.IO.Path.Combine(Repository.Root, "src", "ActorPortfolio.Core");
        var paths = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Order(StringComparer.Ordinal);
        return [.. paths.Select(Read)];

        SourceFile Read(string path) => new(System.IO.Path.GetRelativePath(root, path), File.ReadAllText(path));
    }

    /// <summary>Whether it names one of another file's types, plainly where that is in scope, or qualified.</summary>
    public bool Uses(SourceFile other)
    {
        var isEnclosed = $"{Namespace}.".StartsWith($"{other.Namespace}.", StringComparison.Ordinal);
        var isInScope = isEnclosed || imported.Contains(other.Namespace);
        var qualifier = other.Namespace.Split('.')[^1];
        return other.Types.Any(type => (isInScope && words.Contains(type)) || MentionsQualified(qualifier, type));
    }

    [GeneratedRegex("""//.*|(?<!\$)"[^"\n{]*"(?=[,;)\s\]])""")]
    private static partial Regex CommentOrPlainString();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex UsingLine();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();

    // A word after a single dot is a member, as is one that is assigned to; two dots are a range or a spread.
    [GeneratedRegex(@"(?<!\w|(?<!\.)\.)[A-Z]\w*\b(?! = )")]
    private static partial Regex FirstWordOfName();

    private bool MentionsQualified(string qualifier, string type) =>
        code.Contains($"{qualifier}.{type}", StringComparison.Ordinal)
        && Regex.IsMatch(code, $@"(?:(?<![\w.])|ActorPortfolio\.){qualifier}\.{type}\b");
}
