namespace Coco6809.Disks.Rbf;

/// <summary>How RBF stores names and dates.</summary>
static class RbfFields
{
    public const int LongestName = 29;

    const int FirstYear = 1900;

    /// <summary>A name, which ends with the character that has bit 7 set, or else at a NUL.</summary>
    public static string ReadName(ReadOnlySpan<byte> field)
    {
        Span<char> name = stackalloc char[field.Length];
        int length = 0;
        foreach (byte value in field)
        {
            if ((value & 0x7F) != 0)
                name[length++] = (char)(value & 0x7F);
            if (value is 0 or >= 0x80)
                break;
        }
        return new(name[..length]);
    }

    /// <summary>Writes as much of an ASCII name as fits.</summary>
    public static void WriteName(Span<byte> field, string name)
    {
        field.Clear();
        int length = Math.Min(name.Length, field.Length);
        for (int i = 0; i < length; i++)
            field[i] = (byte)(name[i] & 0x7F | (i == length - 1 ? 0x80 : 0));
    }

    /// <summary>The date in three or five bytes, or null if they are not one.</summary>
    public static DateTime? ReadDate(ReadOnlySpan<byte> field)
    {
        var (year, month, day) = (FirstYear + field[0], field[1], field[2]);
        var (hour, minute) = field.Length > 3 ? (field[3], field[4]) : (0, 0);
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour < 24
            && minute < 60
            ? new DateTime(year, month, day, hour, minute, 0)
            : null;
    }

    public static void WriteDate(Span<byte> field, DateTime time)
    {
        byte year = (byte)Math.Clamp(time.Year - FirstYear, 0, byte.MaxValue);
        ReadOnlySpan<byte> whole = [year, (byte)time.Month, (byte)time.Day, (byte)time.Hour, (byte)time.Minute];
        whole[..field.Length].CopyTo(field);
    }
}
