namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>What a URL and the environment say together. The URL goes first, and no setting is passed over.</summary>
internal sealed class LibpqSettings
{
    private readonly Dictionary<string, string> fromUrl;
    private readonly Func<string, string?> environment;

    /// <exception cref="InputException">The URL is malformed, or a setting cannot be honoured.</exception>
    public LibpqSettings(string url, Func<string, string?> environment)
    {
        fromUrl = LibpqUrl.Parse(url.Trim());
        this.environment = environment;
        foreach (var keyword in LibpqKeyword.All)
        {
            CheckSupported(keyword);
        }
    }

    private string Home => Variable("HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    /// <summary>Null if it is not set, or empty.</summary>
    public string? this[string name]
    {
        get
        {
            if (fromUrl.TryGetValue(name, out var value))
            {
                return value.Length > 0 ? value : null;
            }

            return VariableOf(name) is { } variable ? Variable(variable) : null;
        }
    }

    /// <summary>Reads this process's environment.</summary>
    public static LibpqSettings Of(string url)
    {
        // Npgsql reads some variables itself, and unlike libpq takes an empty one for a value.
        foreach (var variable in LibpqKeyword.All.Select(keyword => keyword.Variable).OfType<string>())
        {
            if (Environment.GetEnvironmentVariable(variable) is "")
            {
                Environment.SetEnvironmentVariable(variable, null);
            }
        }

        return new LibpqSettings(url, Environment.GetEnvironmentVariable);
    }

    /// <summary>Null if it is not set, or empty.</summary>
    public string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

    /// <summary>Where the setting came from, to begin a message with.</summary>
    public string SourceOf(string name) =>
        !fromUrl.ContainsKey(name) && VariableOf(name) is { } variable ? variable : $"{name} in the store's URL";

    /// <returns>One of the choices, or null if it is not set.</returns>
    public string? OneOf(string name, params string[] choices)
    {
        if (this[name] is not { } value)
        {
            return null;
        }

        return Array.Find(choices, choice => AreAlike(choice, value))
            ?? throw new InputException($"{SourceOf(name)} must be one of {string.Join(", ", choices)}.");
    }

    /// <returns>The path of a file that libpq reads without being told to, or null if there is none.</returns>
    public string? DefaultFile(string name)
    {
        var folder = OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql")
            : Path.Combine(Home, ".postgresql");
        var path = Path.Combine(folder, name);
        return File.Exists(path) ? path : null;
    }

    private static string? VariableOf(string name) => LibpqKeyword.All.Single(keyword => keyword.Name == name).Variable;

    // Release 0.1.0 also took Npgsql's spelling, VerifyFull for verify-full.
    private static bool AreAlike(string choice, string value) =>
        value.Equals(choice, StringComparison.OrdinalIgnoreCase)
        || value.Equals(choice.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase);

    private void CheckSupported(LibpqKeyword keyword)
    {
        if (keyword.OnlyValues is not { } allowed || this[keyword.Name] is not { } value)
        {
            return;
        }

        if (!Array.Exists(allowed, choice => AreAlike(choice, value)))
        {
            var exception = allowed.Length > 0 ? $" with any value but {string.Join(" or ", allowed)}" : "";
            throw new InputException(
                $"{SourceOf(keyword.Name)} is not supported{exception}, and ignoring it could connect otherwise than "
                + "psql does. Remove it; docs/postgresql.md lists the supported settings.");
        }
    }
}
