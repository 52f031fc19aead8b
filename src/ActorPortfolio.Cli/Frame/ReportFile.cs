namespace ActorPortfolio.Cli.Frame;

/// <summary>The file of <c>--report</c>.</summary>
internal sealed class ReportFile
{
    private readonly string path;

    /// <summary>Tries the path without changing it, so that no search is run for a report that cannot be saved.</summary>
    public ReportFile(string path)
    {
        this.path = path;
        if (!path.EndsWith(".html", StringComparison.OrdinalIgnoreCase) && !path.EndsWith(".htm", StringComparison.OrdinalIgnoreCase))
        {
            // This also keeps `--report prices.csv` from overwriting the data.
            throw new InputException($"--report takes the name of an HTML file, such as report.html, not '{path}'.");
        }

        try
        {
            var exists = File.Exists(path);
            using var probe = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, 1, exists ? FileOptions.None : FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is DirectoryNotFoundException ? "Its folder does not exist." : Directory.Exists(path) ? "It is a folder." : error.Message.TrimEnd('.') + ".";
            throw new InputException($"Cannot write the report '{path}'. {cause} Give --report another path.", error);
        }
    }

    public void Write(string html)
    {
        File.WriteAllText(path, html);
        Terminal.Note($"Wrote the report {path}.");
    }
}
