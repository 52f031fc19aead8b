using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Tables;

/// <summary>
/// The files that came with a request. While they <see cref="StandInForDisk"/>, every reader finds these and nothing
/// else, so no path that a client names is ever opened. A name such as <c>downloads/A.csv</c> makes a folder.
/// </summary>
/// <param name="files">Each file's name, with forward slashes, and the way to open it.</param>
internal sealed class Uploads(IReadOnlyDictionary<string, Func<Stream>> files)
{
    private static readonly AsyncLocal<Uploads?> InForce = new();

    private readonly ILookup<string, string> folders = files.Keys.ToLookup(FolderOf);
    private readonly Dictionary<string, string> namedAs = [];

    private static Uploads? Current => InForce.Value;

    /// <summary>The files that no reader has opened, or seen in a folder.</summary>
    public IReadOnlyList<string> Unused => [.. files.Keys.Where(name => !namedAs.ContainsKey(name))];

    public static bool Exists(string path) =>
        Current is { } uploads ? uploads.FindFile(path) is not null || IsFolder(path) : Path.Exists(path);

    public static bool IsFolder(string path) =>
        Current is { } uploads ? uploads.FindFolder(path) is not null : Directory.Exists(path);

    public static string[] EntriesOf(string folder) => Current?.List(folder) ?? Directory.GetFileSystemEntries(folder);

    /// <summary>Null where files are on the disk.</summary>
    /// <exception cref="InputException">The request has no such file.</exception>
    public static Stream? Open(string path) => Current?.OpenUpload(path);

    /// <summary>The part of a name before its last slash, or nothing.</summary>
    public static string FolderOf(string name) => name[..Math.Max(0, name.LastIndexOf('/'))];

    public T StandInForDisk<T>(Func<T> work)
    {
        InForce.Value = this;
        try
        {
            return work();
        }
        finally
        {
            InForce.Value = null;
        }
    }

    /// <summary>Browsers send only a file's own name, so a path also matches by its last parts.</summary>
    private static IEnumerable<string> EndingsOf(string path)
    {
        // The work grows with the square of the parts, and no real path has more.
        const int MostParts = 256;
        var all = path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".");
        var parts = all.TakeLast(MostParts).ToArray();
        return Enumerable.Range(0, parts.Length).Select(first => string.Join('/', parts[first..]));
    }

    private string? FindFile(string path) => EndingsOf(path).FirstOrDefault(files.ContainsKey);

    private string? FindFolder(string path) => EndingsOf(path).FirstOrDefault(folders.Contains);

    private string[] List(string folder)
    {
        var names = folders[FindFolder(folder) ?? throw NotSent(folder)];
        return [.. names.Select(name => Claim(name, Path.Combine(folder, Path.GetFileName(name))))];
    }

    private Stream OpenUpload(string path)
    {
        var name = FindFile(path) ?? throw NotSent(path);
        Claim(name, path);
        return files[name]();
    }

    private string Claim(string name, string path)
    {
        var whole = EndingsOf(path).First();
        if (!namedAs.TryAdd(name, whole) && namedAs[name] != whole)
        {
            throw new InputException(
                $"{namedAs[name]} and {whole} would both be the uploaded file {name}. Give the files different names.");
        }

        return path;
    }

    private InputException NotSent(string path) => new(
        $"The file {path} did not come with the request, and the server opens no files of its own. Upload it too."
        + Spelling.Suggest(Path.GetFileName(path), files.Keys));
}
