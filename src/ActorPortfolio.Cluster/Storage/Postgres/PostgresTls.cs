using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>
/// TLS to PostgreSQL by libpq's rules. Npgsql's own differ: below verify-ca it never looks at the root certificate,
/// and it does not say why it has rejected a server.
/// </summary>
internal sealed class PostgresTls
{
    private const string SystemRoots = "system";

    private readonly LibpqSettings settings;
    private readonly string? rootFile;
    private readonly string? certificateFile;
    private readonly string? keyFile;
    private readonly SslProtocols protocols;
    private int certificatesOffered;

    /// <exception cref="InputException">The settings contradict each other, or a file cannot be used.</exception>
    public PostgresTls(LibpqSettings settings)
    {
        this.settings = settings;
        var trustsSystem = settings["sslrootcert"] == SystemRoots;
        Mode = settings.OneOf("sslmode", "disable", "allow", "prefer", "require", "verify-ca", "verify-full")
            ?? (trustsSystem ? "verify-full" : "prefer");
        protocols = ReadProtocols(settings);
        if (trustsSystem && Mode != "verify-full")
        {
            throw new InputException(
                $"{settings.SourceOf("sslrootcert")} is 'system', which needs sslmode=verify-full: "
                + "anyone can get a certificate from a public authority.");
        }

        if (Mode == "disable")
        {
            return;
        }

        rootFile = trustsSystem ? null : FileOf("sslrootcert", "root.crt");
        certificateFile = FileOf("sslcert", "postgresql.crt");
        keyFile = FileOf("sslkey", "postgresql.key");
        CheckRoots();
        CheckClientCertificate();
    }

    public string Mode { get; }

    /// <summary>The handshakes that have come as far as showing the client's certificate.</summary>
    public int CertificatesOffered => Volatile.Read(ref certificatesOffered);

    /// <summary>Whether to encrypt, for each attempt on one server in turn.</summary>
    public IReadOnlyList<bool> Attempts => Mode switch
    {
        "disable" => [false],
        "allow" => [false, true],
        "prefer" => [true, false],
        _ => [true],
    };

    public void ApplyTo(NpgsqlDataSourceBuilder source)
    {
        var connection = source.ConnectionStringBuilder;
        connection.SslMode = SslMode.Require;
        connection.SslNegotiation = SslNegotiation.Postgres;
        connection.SslCertificate = certificateFile;
        connection.SslKey = keyFile;
        connection.SslPassword = settings["sslpassword"];
        source.UseSslClientAuthenticationOptionsCallback(options =>
        {
            options.EnabledSslProtocols = protocols;
            options.RemoteCertificateValidationCallback = Accept;
        });
    }

    // Versions before 1.2 are never offered, which is libpq's default too.
    private static SslProtocols ReadProtocols(LibpqSettings settings)
    {
        var least = settings.OneOf("ssl_min_protocol_version", "TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3");
        var most = settings.OneOf("ssl_max_protocol_version", "TLSv1.2", "TLSv1.3");
#pragma warning disable CA5398 // The operator has asked for this very version.
        return (least, most) switch
        {
            ("TLSv1.3", "TLSv1.2") => throw new InputException(
                $"{settings.SourceOf("ssl_min_protocol_version")} is above "
                + $"{settings.SourceOf("ssl_max_protocol_version")}. Remove one of them."),
            ("TLSv1.3", _) => SslProtocols.Tls13,
            (_, "TLSv1.2") => SslProtocols.Tls12,
            _ => SslProtocols.Tls12 | SslProtocols.Tls13,
        };
#pragma warning restore CA5398
    }

    private static bool IsPkcs12(string file) => file.EndsWith(".pfx", StringComparison.OrdinalIgnoreCase);

    private static bool IsUnreadable(Exception error) =>
        error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException;

    // Read for each connection, so that a new authority needs no restart.
    private static X509Certificate2Collection ReadRoots(string file)
    {
        var roots = new X509Certificate2Collection();
        try
        {
            if (IsPkcs12(file))
            {
                return X509CertificateLoader.LoadPkcs12CollectionFromFile(file, password: null);
            }

            roots.ImportFromPemFile(file);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw new InputException($"The root certificate {file} cannot be read: {error.Message}");
        }

        return roots.Count > 0
            ? roots
            : throw new InputException($"{file} holds no certificate. Give sslrootcert the authority's, as PEM.");
    }

    // libpq passes over a missing file, and then checks nothing.
    private string? FileOf(string name, string defaultName)
    {
        if (settings[name] is not { } file)
        {
            return settings.DefaultFile(defaultName);
        }

        return File.Exists(file)
            ? file
            : throw new InputException($"{settings.SourceOf(name)} names {file}, which is missing. Correct the path.");
    }

    private void CheckRoots()
    {
        if (rootFile is null)
        {
            if (Mode == "verify-ca")
            {
                throw new InputException(
                    $"{settings.SourceOf("sslmode")} is verify-ca, but there is no root certificate. "
                    + "Name the authority's certificate with sslrootcert or PGSSLROOTCERT.");
            }

            return;
        }

        _ = ReadRoots(rootFile);
        if (settings.DefaultFile("root.crl") is { } revoked)
        {
            throw new InputException(
                $"psql would check the server against {revoked}, but revocation lists are not supported. "
                + "Move the file, or run as another user.");
        }
    }

    private void CheckClientCertificate()
    {
        if (certificateFile is null)
        {
            if (settings["sslkey"] is not null)
            {
                throw new InputException(
                    $"{settings.SourceOf("sslkey")} names a key without a certificate. Add sslcert or PGSSLCERT.");
            }

            return;
        }

        try
        {
            LoadClientCertificate(certificateFile).Dispose();
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw new InputException(
                $"The certificate {certificateFile} cannot be used with the key {keyFile ?? "in it"}: {error.Message} "
                + "They must belong together and be readable, and an encrypted key needs sslpassword.");
        }
    }

    private X509Certificate2 LoadClientCertificate(string file)
    {
        var password = settings["sslpassword"];
        if (IsPkcs12(file))
        {
            return X509CertificateLoader.LoadPkcs12FromFile(file, password);
        }

        if (keyFile is null && !File.ReadAllText(file).Contains("PRIVATE KEY", StringComparison.Ordinal))
        {
            throw new InputException($"The certificate {file} has no private key. Name it with sslkey or PGSSLKEY.");
        }

        return password is null
            ? X509Certificate2.CreateFromPemFile(file, keyFile)
            : X509Certificate2.CreateFromEncryptedPemFile(file, password, keyFile);
    }

    // Throwing keeps the reason, which returning false would lose.
    private bool Accept(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        var fault = FaultOf(certificate, chain, errors);
        if (fault is null && certificateFile is not null)
        {
            Interlocked.Increment(ref certificatesOffered);
        }

        return fault is null ? true : throw new AuthenticationException(fault);
    }

    /// <returns>Why the server is not to be trusted, or null if it is.</returns>
    private string? FaultOf(X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        var checksName = Mode == "verify-full";
        if (rootFile is null && !checksName)
        {
            return null;
        }

        if (certificate is not X509Certificate2 shown || chain is null)
        {
            return "it shows no certificate";
        }

        if (rootFile is not null)
        {
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.CustomTrustStore.AddRange(ReadRoots(rootFile));
        }

        if (!chain.Build(shown))
        {
            var reasons = string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
            return $"its certificate, issued by {shown.Issuer}, is not trusted by "
                + $"{rootFile ?? "this machine's authorities"} ({reasons}). Check sslrootcert";
        }

        return checksName && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
            ? $"its certificate is for {shown.GetNameInfo(X509NameType.DnsName, forIssuer: false)}, "
                + "which is not the host's name. Connect by that name, or use sslmode=verify-ca"
            : null;
    }
}
