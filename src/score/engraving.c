/* MusicXML and LilyPond. Four voices share two staves, and inferred notes are grey. */
#include "score/notation.h"

#include <math.h>

static bool is_dotted(const tp_written *note) {
    return note->ticks % 3 == 0;
}

/* 0 for a sixteenth, up to 4 for a whole note. */
static int value_of(const tp_written *note) {
    return (int)log2((double)note->ticks);
}

static void put_ties(const tp_written *note, const char *element, tp_buffer *out) {
    if (note->tied_back)
        tp_buffer_format(out, "<%s type=\"stop\"/>", element);
    if (note->tied_on)
        tp_buffer_format(out, "<%s type=\"start\"/>", element);
}

static void put_xml_note(const tp_score *score, const tp_written *note, int voice, tp_buffer *out) {
    const tp_spelling spelling = tp_spell(note->midi, score->key);
    tp_buffer_text(out, note->inferred ? "<note color=\"#808080\">" : "<note>");
    if (note->midi)
        tp_buffer_format(out, "<pitch><step>%c</step><alter>%d</alter><octave>%d</octave></pitch>",
                         spelling.letter, spelling.alter, spelling.octave);
    tp_buffer_format(out, "%s<duration>%ld</duration>", note->midi ? "" : "<rest/>", note->ticks);
    put_ties(note, "tie", out);
    tp_buffer_format(out, "<voice>%d</voice><type>%s</type>%s", voice + 1,
                     tp_choice_at("16th|eighth|quarter|half|whole", value_of(note)).text,
                     is_dotted(note) ? "<dot/>" : "");
    if (score->voices > 1 && note->midi)
        tp_buffer_format(out, "<stem>%s</stem>", voice % 2 ? "down" : "up");
    tp_buffer_format(out, "<staff>%d</staff>", voice / 2 + 1);
    if (note->tied_back || note->tied_on) {
        tp_buffer_text(out, "<notations>");
        put_ties(note, "tied", out);
        tp_buffer_text(out, "</notations>");
    }
    tp_buffer_text(out, "</note>\n");
}

static void put_xml_opening(const tp_score *score, const tp_notation *notation, tp_buffer *out) {
    const int staves = (score->voices + 1) / 2;
    tp_buffer_format(out,
                     "<attributes><divisions>%d</divisions><key><fifths>%d</fifths><mode>%s</mode></key>"
                     "<time><beats>%d</beats><beat-type>4</beat-type></time><staves>%d</staves>",
                     TP_TICKS_A_BEAT, tp_key_sharps(score->key), score->key.minor ? "minor" : "major",
                     score->rhythm.beats_a_bar, staves);
    for (int staff = 1; staff <= staves; staff++)
        tp_buffer_format(out, "<clef number=\"%d\">%s</clef>", staff,
                         staff == 2 || notation->low ? "<sign>F</sign><line>4</line>"
                                                     : "<sign>G</sign><line>2</line>");
    tp_buffer_format(
        out,
        "</attributes>\n<direction "
        "placement=\"above\"><direction-type><metronome><beat-unit>quarter</beat-unit>"
        "<per-minute>%ld</per-minute></metronome></direction-type><sound tempo=\"%ld\"/></direction>\n",
        lround(score->rhythm.tempo), lround(score->rhythm.tempo));
}

void tp_write_musicxml(const tp_score *score, const tp_notation *notation, const char *title,
                       tp_buffer *out) {
    tp_buffer_text(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<score-partwise version=\"3.1\">\n<work><work-title>");
    tp_buffer_xml(out, title);
    tp_buffer_text(out,
                   "</work-title></work>\n<part-list><score-part "
                   "id=\"P1\"><part-name/>"
                   "<score-instrument id=\"I1\"><instrument-name>Voices</instrument-name></score-instrument>"
                   "<midi-instrument "
                   "id=\"I1\"><midi-channel>1</midi-channel><midi-program>53</midi-program></"
                   "midi-instrument></score-part></part-list>\n<part id=\"P1\">\n");
    size_t at[TP_VOICES] = {0};
    for (long start = notation->first, end; start < notation->end; start = end) {
        end = (start / notation->bar + 1) * notation->bar;
        tp_buffer_format(out, "<measure number=\"%ld\"%s>\n", start / notation->bar + !notation->first,
                         start % notation->bar ? " implicit=\"yes\"" : "");
        if (start == notation->first)
            put_xml_opening(score, notation, out);
        for (int voice = 0; voice < score->voices; voice++) {
            if (voice)
                tp_buffer_format(out, "<backup><duration>%ld</duration></backup>\n", end - start);
            for (; at[voice] < notation->voices[voice].count &&
                   notation->voices[voice].items[at[voice]].tick < end;
                 at[voice]++)
                put_xml_note(score, &notation->voices[voice].items[at[voice]], voice, out);
        }
        tp_buffer_format(out, "%s</measure>\n",
                         end == notation->end ? "<barline><bar-style>light-heavy</bar-style></barline>" : "");
    }
    tp_buffer_text(out, "</part>\n</score-partwise>\n");
}

static void put_lily_class(tp_spelling spelling, tp_buffer *out) {
    tp_buffer_format(out, "%c%s", spelling.letter - 'A' + 'a',
                     tp_choice_at("eses|es||is|isis", spelling.alter + 2).text);
}

static void put_lily_voice(const tp_score *score, const tp_notation *notation, int voice, tp_buffer *out) {
    tp_buffer_format(out, "    \\new Voice { %s\\global\n     ",
                     score->voices == 1 ? ""
                     : voice % 2        ? "\\voiceTwo "
                                        : "\\voiceOne ");
    for (size_t i = 0; i < notation->voices[voice].count; i++) {
        const tp_written *note = &notation->voices[voice].items[i];
        const tp_spelling spelling = tp_spell(note->midi, score->key);
        tp_buffer_text(out, note->inferred ? " \\inferred " : note->midi ? " " : " r");
        if (note->midi) {
            put_lily_class(spelling, out);
            tp_buffer_format(out, "%.*s", abs(spelling.octave - 3),
                             spelling.octave > 3 ? "'''''''" : ",,,,,");
        }
        tp_buffer_format(out, "%d%s%s%s", 16 >> value_of(note), is_dotted(note) ? "." : "",
                         note->tied_on ? "~" : "",
                         (note->tick + note->ticks) % notation->bar ? "" : " |\n     ");
    }
    tp_buffer_text(out, " \\bar \"|.\" }\n");
}

void tp_write_lilypond(const tp_score *score, const tp_notation *notation, const char *title,
                       tp_buffer *out) {
    tp_buffer_text(out, "\\version \"2.22.0\"\n\\header { tagline = ##f title = \"");
    for (; *title; title++)
        tp_buffer_format(out, "%s%c", *title == '"' || *title == '\\' ? "\\" : "", *title);
    tp_buffer_text(
        out,
        "\" }\ninferred = \\once \\override NoteHead.color = #(rgb-color 0.5 0.5 0.5)\nglobal = { \\key ");
    put_lily_class(tp_spell(60 + score->key.tonic, score->key), out);
    tp_buffer_format(out, " \\%s \\time %d/4 \\tempo 4 = %ld", score->key.minor ? "minor" : "major",
                     score->rhythm.beats_a_bar, lround(score->rhythm.tempo));
    if (notation->first % notation->bar)
        tp_buffer_format(out, " \\partial 16*%ld", notation->bar - notation->first % notation->bar);
    tp_buffer_text(out, " }\n\\new ChoirStaff <<\n");
    for (int voice = 0; voice < score->voices; voice++) {
        if (voice % 2 == 0)
            tp_buffer_format(out, "  \\new Staff << \\clef %s\n", voice || notation->low ? "bass" : "treble");
        put_lily_voice(score, notation, voice, out);
        tp_buffer_text(out, voice % 2 || score->voices == 1 ? "  >>\n" : "");
    }
    tp_buffer_text(out, ">>\n");
}
