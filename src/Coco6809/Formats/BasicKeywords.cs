namespace Coco6809.Formats;

/// <summary>The words that Color BASIC and its extensions store as tokens.</summary>
static class BasicKeywords
{
    public const byte FunctionPrefix = 0xFF, FirstToken = 0x80;
    public const byte Rem = 0x82, Apostrophe = 0x83, Else = 0x84, Print = 0x87;

    /// <summary>From $80: Color, Extended, Disk and Super Extended BASIC.</summary>
    public static readonly string[] Commands = (
        "FOR GO REM ' ELSE IF DATA PRINT ON INPUT END NEXT DIM READ RUN RESTORE RETURN STOP POKE CONT LIST CLEAR NEW "
        + "CLOAD CSAVE OPEN CLOSE LLIST SET RESET CLS MOTOR SOUND AUDIO EXEC SKIPF TAB( TO SUB THEN NOT STEP OFF "
        + "+ - * / ^ AND OR > = < DEL EDIT TRON TROFF DEF LET LINE PCLS PSET PRESET SCREEN PCLEAR COLOR CIRCLE PAINT "
        + "GET PUT DRAW PCOPY PMODE PLAY DLOAD RENUM FN USING DIR DRIVE FIELD FILES KILL LOAD LSET MERGE RENAME RSET "
        + "SAVE WRITE VERIFY UNLOAD DSKINI BACKUP COPY DSKI$ DSKO$ DOS WIDTH PALETTE HSCREEN LPOKE HCLS HCOLOR HPAINT "
        + "HCIRCLE HLINE HGET HPUT HBUFF HPRINT ERR BRK LOCATE HSTAT HSET HRESET HDRAW CMP RGB ATTR").Split(' ');

    /// <summary>From $FF $80. $A8 is unused.</summary>
    public static readonly string[] Functions = (
        "SGN INT ABS USR RND SIN PEEK LEN STR$ VAL ASC CHR$ EOF JOYSTK LEFT$ RIGHT$ MID$ POINT INKEY$ MEM ATN COS TAN "
        + "EXP FIX LOG POS SQR HEX$ VARPTR INSTR TIMER PPOINT STRING$ CVN FREE LOC LOF MKN$ AS  LPEEK BUTTON HPOINT "
        + "ERNO ERLIN").Split(' ');

    /// <summary>The longest keyword at the start of the text, so that LOCATE is not LOC.</summary>
    public static (byte[] Token, string Word)? At(ReadOnlySpan<char> text)
    {
        (byte[] Token, string Word)? best = text[0] == '?' ? ([Print], "?") : null;
        for (int i = 0; i < Commands.Length + Functions.Length; i++)
        {
            bool isCommand = i < Commands.Length;
            string word = isCommand ? Commands[i] : Functions[i - Commands.Length];
            if (word.Length > (best?.Word.Length ?? 0) && text.StartsWith(word, StringComparison.Ordinal))
            {
                best = (
                    isCommand ? [(byte)(FirstToken + i)] : [FunctionPrefix, (byte)(FirstToken + i - Commands.Length)],
                    word);
            }
        }
        return best;
    }
}
