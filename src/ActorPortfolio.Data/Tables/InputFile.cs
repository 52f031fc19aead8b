using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Tables;

/// <summary>A file or standard input, which can be read more than once and is told apart by its first bytes, not its name.</summary>
internal sealed class InputFile : IDisposable
{
    private const int MostInMemory = 16 << 20;
    private const long MostFromPipe = 2L << 30;

    private InputFile(string source, string stem, Stream stream)
    {
        (Source, Stem, Stream) = (source, stem, stream);
        var start = new byte[(int)Math.Min(stream.Length, 1 << 16)];
        Start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    /// <summary>The path as it was given.</summary>
    public string Source { get; }

    /// <summary>The name of an asset that only its file names.</summary>
    public string Stem { get; }

    public Stream Stream { get; }

    public byte[] Start { get; }

    public bool IsZip => Start is [0x50, 0x4b, 3, 4, ..];

    public bool IsWorkbook => IsZip || Start is [0xd0, 0xcf, 0x11, 0xe0, ..] or [0x09, 0x00 or 0x02 or 0x04 or 0x08, 0x04 or 0x06 or 0x08 or 0x10, 0x00, ..];

    public bool IsParquet => Start.AsSpan().StartsWith("PAR1"u8) && Start.AsSpan().Contains((byte)0);

    public static bool HasTableExtension(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".tab" or ".psv" or ".txt" or ".dat" or ".prn"
            or ".xlsx" or ".xlsm" or ".xlsb" or ".xls" or ".parquet" or ".pq";

    /// <summary>Runs <paramref name="read"/> on the open file, and turns the system's complaints into refusals.</summary>
    public static T Read<T>(string path, Func<InputFile, T> read)
        where T : class
    {
        try
        {
            using var file = Open(path);
            return file.Start.Length > 0 ? read(file) : throw new InputException($"{file.Source} is empty. Save or download it again.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"The file {path} was not found: it does not exist.{Suggest(path)}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = Uploads.IsFolder(path) ? "is a folder. Name a file." : $"cannot be read: {error.Message}";
            throw new InputException($"{path} {cause}", error);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"{path} is too large for the memory there is. Give fewer assets or dates.", error);
        }
    }

    /// <summary>For content that is not in a file.</summary>
    public static InputFile Of(string source, string stem, Stream stream) => new(source, stem, stream.CanSeek ? stream : Spool(stream, source));

    public void Dispose() => Stream.Dispose();

    private static InputFile Open(string path)
    {
        if (Uploads.Open(path) is { } upload)
        {
            return Of(path, StemOf(path), upload);
        }

        if (path == "-")
        {
            return Of("standard input", "stdin", Console.OpenStandardInput());
        }

        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException("A file's name is empty or holds a null character. Name a file.");
        }

        // A spreadsheet may still have the file open.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        return Of(path, StemOf(path), stream);
    }

    private static string StemOf(string path) =>
        HasTableExtension(path) ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path);

    // A long pipe goes to a temporary file, so that its size can be judged before any memory is spent on it.
    private static Stream Spool(Stream pipe, string source)
    {
        Stream copy = new MemoryStream();
        using (pipe)
        {
            var buffer = new byte[1 << 16];
            for (int count; (count = pipe.Read(buffer)) > 0;)
            {
                if (copy is MemoryStream { Length: >= MostInMemory } memory)
                {
                    copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
                    memory.WriteTo(copy);
                }

                copy.Write(buffer, 0, count);
                if (copy.Position > MostFromPipe)
                {
                    copy.Dispose();
                    throw new InputException($"{source} is longer than the limit of 2 GB for a pipe. Give it as a file.");
                }
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static string Suggest(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        var names = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(2000).Select(file => Path.GetFileName(file)) : [];
        var suggestion = Spelling.Suggest(Path.GetFileName(path), names);
        return suggestion.Length > 0 ? suggestion : " Check the path.";
    }
}
