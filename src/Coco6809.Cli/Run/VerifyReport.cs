using System.Text.Json;
using Coco6809.Formats;
using Coco6809.Os9.Checks;
using Coco6809.Targets;

namespace Coco6809.Cli.Run;

/// <summary>What <c>coco verify</c> found, as a table or as JSON.</summary>
static class VerifyReport
{
    const int Version = 1;

    public static string Table(IReadOnlyList<VerifiedFile> files)
    {
        List<string[]> rows =
        [
            ["File", "Name", "Type", "Rev", "Ed", "Size", "Data", "Parity", "CRC", "Entry", "Result"],
        ];
        rows.AddRange(files.SelectMany(file => file.Modules.Select(module => Row(file.Path, module))));
        return Messages.Table(rows);
    }

    public static byte[] Json(IReadOnlyList<VerifiedFile> files) => JsonDocuments.Write(Version, json =>
    {
        json.WriteStartArray("modules");
        foreach (var file in files)
        {
            foreach (var module in file.Modules)
                WriteModule(json, file, module);
        }
        json.WriteEndArray();
    });

    static string[] Row(string path, Verification found)
    {
        var module = found.Checked.Module;
        string result = found.Outcome switch
        {
            { Kind: OutcomeKind.Exited } outcome => $"exited with status {outcome.Status}",
            { Kind: OutcomeKind.Refused } outcome => $"refused with error {outcome.Status}",
            { Kind: OutcomeKind.Limit } => "still running",
            _ => Result(found),
        };
        if (!module.HasHeader)
            return [path, .. Enumerable.Repeat("-", 9), result];
        return
        [
            path,
            module.Name.Length == 0 ? "-" : module.Name.Length > 40 ? module.Name[..40] + "..." : module.Name,
            module.TypeName + (module.Language is 0 or Os9Module.ObjectCode ? "" : $" ({module.LanguageName})"),
            $"{module.Revision}",
            $"{module.Edition?.ToString() ?? "-"}",
            $"{module.Size}",
            module.HasEntry ? $"{module.DataSize}" : "-",
            $"${module.Parity:X2} {(module.ParityIsRight ? "ok" : "bad")}",
            module.IsWhole ? $"${module.Crc:X6} {(module.CrcIsRight ? "ok" : "bad")}" : "-",
            module.HasEntry ? $"${module.ExecutionOffset:X4}" : "-",
            result,
        ];
    }

    static string Result(Verification found) => found.Outcome?.Kind switch
    {
        null => "not started",
        OutcomeKind.Exited => "exited",
        OutcomeKind.Refused => "refused",
        OutcomeKind.Crashed => "crashed",
        _ => "running",
    };

    static void WriteModule(Utf8JsonWriter json, VerifiedFile file, Verification found)
    {
        var module = found.Checked.Module;
        void Number(string name, int? value)
        {
            if (value is { } known)
                json.WriteNumber(name, known);
            else
                json.WriteNull(name);
        }
        json.WriteStartObject();
        json.WriteString("path", file.Path);
        json.WriteNumber("position", found.Checked.Offset);
        if (module.HasHeader)
        {
            json.WriteString("name", module.Name);
            json.WriteString("type", module.TypeName);
            json.WriteString("language", module.LanguageName);
            json.WriteBoolean("reentrant", module.IsReentrant);
            Number("revision", module.Revision);
            Number("edition", module.Edition);
            Number("size", module.Size);
            Number("data_size", module.HasEntry ? module.DataSize : null);
            Number("entry", module.HasEntry ? module.ExecutionOffset : null);
            Number("parity", module.Parity);
            json.WriteBoolean("parity_ok", module.ParityIsRight);
            Number("crc", module.IsWhole ? module.Crc : null);
            json.WriteBoolean("crc_ok", module.IsWhole && module.CrcIsRight);
        }
        json.WriteString("result", Result(found));
        if (found.Outcome is { } outcome)
        {
            Number("status", outcome.Kind == OutcomeKind.Limit ? null : ExitCode.For(outcome));
            json.WriteNumber("cycles", outcome.Cycles);
            RunReport.WriteFault(json, outcome, file.Sources);
        }
        json.WriteEndObject();
    }
}
