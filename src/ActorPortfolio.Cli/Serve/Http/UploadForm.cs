using System.Security.Cryptography;
using System.Text;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Data.Tables;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using static ActorPortfolio.Text.Phrases;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ActorPortfolio.Cli.Serve.Http;

/// <summary>A request's multipart form. A file's name is only ever a label, and never a path on this machine.</summary>
internal sealed class UploadForm(IFormCollection form)
{
    /// <summary>A larger file waits in a temporary one, under a name of the framework's choosing.</summary>
    private const int MostBytesInMemory = 4 << 20;

    // Such a field is read before its request has a slot.
    private const int MostBytesOfText = 1_000_000;

    public IEnumerable<string> TextFields => form.Keys;

    public IReadOnlyList<IFormFile> Files => form.Files;

    /// <exception cref="HttpRefusal">It is no form, it is too large, or too many are on their way.</exception>
    public static async Task<UploadForm> ReadAsync(HttpContext http, Capacity capacity)
    {
        var request = http.Request;
        if (request.ContentLength > capacity.Limits.UploadBytes)
        {
            throw TooLarge(capacity.Limits);
        }

        if (request.ContentType?.StartsWith(MediaTypes.Form, StringComparison.OrdinalIgnoreCase) != true)
        {
            throw new HttpRefusal(
                Status415UnsupportedMediaType, $"The body must be {MediaTypes.Form}, as curl's -F sends it.");
        }

        http.Response.RegisterForDispose(capacity.Uploads.Take());
        var options = new FormOptions
        {
            MemoryBufferThreshold = MostBytesInMemory,
            MultipartBodyLengthLimit = capacity.Limits.UploadBytes,
            ValueCountLimit = ServerLimits.FormFields,
        };
        try
        {
            return new UploadForm(await request.ReadFormAsync(options, http.RequestAborted));
        }
        catch (BadHttpRequestException error) when (error.StatusCode == Status413PayloadTooLarge)
        {
            throw TooLarge(capacity.Limits);
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException($"The form cannot be read: {error.Message.Trim()} Send it again, whole.", error);
        }
    }

    /// <summary>The file's name with forward slashes, and with no part that could lead anywhere.</summary>
    public static string NameOf(IFormFile file)
    {
        var parts = file.FileName.Split(['/', '\\'], StringSplitOptions.TrimEntries)
            .Where(part => part is not ("" or "." or ".."));
        var name = string.Join('/', parts);
        var isUsable = name is not ("" or "-") && !name.Any(char.IsControl);
        return isUsable
            ? name
            : throw new InputException($"Give the file in '{file.Name}' a name, such as prices.csv.");
    }

    public static InputException NotAFile(string field) => new(
        $"The field '{field}' must hold a file, with its name, as curl's -F {field}=@FILE sends it. "
        + "The server opens no files of its own.");

    /// <summary>The files by name. One file may come twice, as for both the means and the covariance.</summary>
    public static Dictionary<string, Func<Stream>> ByName(IEnumerable<IFormFile> files)
    {
        var named = new Dictionary<string, Func<Stream>>();
        foreach (var same in files.GroupBy(NameOf))
        {
            if (same.Count() > 1 && same.Select(HashOf).Distinct().Count() > 1)
            {
                throw new InputException($"Two different files are both called {same.Key}. Rename one of them.");
            }

            named[same.Key] = same.First().OpenReadStream;
        }

        return named;
    }

    /// <exception cref="InputException">The work has not read every file.</exception>
    public static void RefuseUnused(Uploads uploads)
    {
        if (uploads.Unused is { Count: > 0 } unused)
        {
            throw new InputException(
                $"Nothing in the request uses the uploaded {Listed(unused)}. Leave it out, or name it in an option.");
        }
    }

    /// <summary>The content of a field that may come once, as text or as a file; null if it is absent.</summary>
    public Func<Stream>? Single(string field)
    {
        var texts = form[field];
        var files = form.Files.GetFiles(field);
        if (texts.Count + files.Count > 1)
        {
            throw new InputException($"The field '{field}' is given more than once. Keep one.");
        }

        if (texts.Count == 1)
        {
            return () => new MemoryStream(Encoding.UTF8.GetBytes(texts.ToString()));
        }

        return files is [var file] ? file.OpenReadStream : null;
    }

    public string? Text(string field)
    {
        using var reader = Single(field) is { } open ? new StreamReader(open()) : null;
        if (reader?.BaseStream.Length > MostBytesOfText)
        {
            throw new InputException($"The field '{field}' has more than 1 MB. Send tables as files of their own.");
        }

        return reader?.ReadToEnd();
    }

    private static string HashOf(IFormFile file)
    {
        using var content = file.OpenReadStream();
        return Convert.ToHexString(SHA256.HashData(content));
    }

    private static HttpRefusal TooLarge(ServerLimits limits) => new(
        Status413PayloadTooLarge,
        $"The request is over this server's limit of {Whole(limits.UploadMegabytes)} MB. "
        + "Send fewer assets or dates, or raise --max-upload.");
}
