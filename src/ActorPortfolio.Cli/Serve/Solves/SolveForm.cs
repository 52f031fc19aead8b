using System.Text.Json;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Text;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Solves;

/// <summary>A solve's form, turned into what would be typed on the command line.</summary>
internal sealed class SolveForm
{
    public const string DataField = "data";
    public const string OptionsField = "options";

    private readonly ServedCommand command;

    /// <exception cref="InputException">A field or an option is unknown, or does not suit the command.</exception>
    public SolveForm(UploadForm form, ServedCommand command)
    {
        this.command = command;
        if (form.TextFields.FirstOrDefault(field => field != OptionsField) is { } stray)
        {
            throw IsFileField(stray) ? UploadForm.NotAFile(stray) : UnknownField(stray);
        }

        ReadOptions(form.Text(OptionsField));
        var files = form.Files.Where(file => file.Name != OptionsField).ToLookup(file => file.Name);
        foreach (var field in files.Where(field => field.Key != DataField))
        {
            AddFileOption(field.Key, [.. field]);
        }

        Uploads = new Uploads(UploadForm.ByName(files.SelectMany(field => field)));
        DataPaths = [.. PathsOf([.. files[DataField].Select(UploadForm.NameOf).Distinct()])];
        if (DataPaths.Length == 0 && !Options.ContainsKey("covariance-file"))
        {
            throw new InputException(
                "There is no data. Send prices or returns as 'data', or else both 'means' and 'covariance-file'.");
        }
    }

    /// <summary>By name, without dashes.</summary>
    public Dictionary<string, string> Options { get; } = [];

    public string[] DataPaths { get; }

    public Uploads Uploads { get; }

    /// <summary>Several files that are named FOLDER/NAME are read as that folder is on the command line.</summary>
    private static IEnumerable<string> PathsOf(string[] names)
    {
        var sizes = names.CountBy(Uploads.FolderOf).ToDictionary();
        return names.Select(PathOf).Distinct();

        string PathOf(string name) =>
            Uploads.FolderOf(name) is { Length: > 0 } folder && sizes[folder] > 1 ? folder : name;
    }

    private static JsonElement ParseJson(string text)
    {
        try
        {
            return SpecJson.Parse(text);
        }
        catch (InputException error)
        {
            throw new InputException($"In the field '{OptionsField}': {error.Message}", error);
        }
    }

    private static string TextOf(string option, JsonElement value)
    {
        var takesList = OptionTable.Find(option).ValueName?.EndsWith("...", StringComparison.Ordinal) == true;
        var items = takesList ? SpecJson.Items(value) : [value];
        return string.Join(',', items.Select(item => SpecJson.Scalar(option, item)));
    }

    private bool IsFileField(string field) => field == DataField || command.FileOptions.Contains(field);

    private void ReadOptions(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return;
        }

        foreach (var (name, value) in SpecJson.Properties(ParseJson(text), $"'{OptionsField}'", KnownOption))
        {
            if (value.ValueKind != JsonValueKind.Null)
            {
                Options[name] = TextOf(name, value);
            }
        }
    }

    private string KnownOption(string key)
    {
        if (command.Options.FirstOrDefault(option => option.Name == key || option.Alias == key) is { } known)
        {
            return known.Name;
        }

        if (command.Command.Options.Any(option => option.Name == "--" + key))
        {
            var cure = key is "format" or "report" ? "Put format in the query." : "It is the server's own setting.";
            throw new InputException($"'{key}' changes no result, so it is not among the options. {cure}");
        }

        throw new InputException($"'{command.Name}' does not take the option '{OptionTable.Find(key).Name}'.");
    }

    private void AddFileOption(string field, IFormFile[] files)
    {
        if (!IsFileField(field))
        {
            throw UnknownField(field);
        }

        if (files is not [var file])
        {
            throw new InputException($"The field '{field}' takes one file, and has {files.Length}. Keep one.");
        }

        var name = UploadForm.NameOf(file);
        if (!Options.TryAdd(field, name) && Options[field] != name)
        {
            throw new InputException(
                $"'{field}' is both the uploaded {name} and, among the options, '{Options[field]}'. Keep one of them.");
        }
    }

    private InputException UnknownField(string field)
    {
        if (command.Options.Any(option => option.Name == field))
        {
            return new InputException($"'{field}' belongs in the JSON object of the field '{OptionsField}'.");
        }

        string[] fields = [DataField, OptionsField, .. command.FileOptions];
        return new InputException(
            $"The form of '{command.Name}' has no field '{field}'.{Spelling.Suggest(field, fields)} "
            + $"Its fields are {string.Join(", ", fields)}.");
    }
}
